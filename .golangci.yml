version: "2"
linters:
  default: standard
  enable: [errorlint, misspell, nolintlint, unconvert, unparam]
  settings:
    errorlint:
      errorf: false
      comparison: false
    misspell:
      locale: ""
  exclusions:
    rules:
      # What is deprecated is still promised, and so still tested.
      - linters: [staticcheck]
        path: _test\.go
        text: "SA1019.*erskit\\."
      - linters: [errcheck]
        source: fmt\.Fprint
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
