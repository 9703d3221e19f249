// Package bench measures the built command beside other programs. It holds only
// benchmarks, which report ratios from one run; docs/performance.md has the method.
package bench
