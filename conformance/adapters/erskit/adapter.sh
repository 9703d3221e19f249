#!/bin/sh
# An adapter for the erskit command, and a template for any other command.
# ../README.md has the protocol.
verb=$1
shift
case $verb in
unsupported)
  # Print the features that your implementation lacks, and after + the opt-in
  # features that it has, such as: echo xml cms +edition-2
  echo +all
  exit 0
  ;;
verify)
  erskit verify --at "$ERS_AT" ${ERS_TRUST:+--trust "$ERS_TRUST"} ${ERS_GROUP:+--group} \
    ${ERS_PROFILE:+--profile "$ERS_PROFILE"} ${ERS_POLICY:+--policy "$ERS_POLICY"} "$@"
  ;;
create)
  out=$1
  shift
  erskit create --tsa "$ERS_TSA" --to "$ERS_SYNTAX" --hash "$ERS_HASH" --group -o "$out" "$@"
  ;;
batch)
  erskit create --tsa "$ERS_TSA" --to "$ERS_SYNTAX" --hash "$ERS_HASH" "$@"
  ;;
renew | rehash)
  out=$1
  shift
  erskit renew --tsa "$ERS_TSA" ${ERS_HASH:+--hash "$ERS_HASH"} -o "$out" "$@"
  ;;
*)
  exit 77
  ;;
esac
status=$?
case $status in
1 | 2 | 3 | 4) exit 1 ;; # invalid, unreadable, indeterminate, not done
*) exit $status ;;       # 0, or a crash
esac
