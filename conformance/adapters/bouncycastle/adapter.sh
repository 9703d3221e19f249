#!/bin/sh
# An adapter for Bouncy Castle. It needs a JDK, 17 or later, and Debian's
# libbcpkix-java, or else other jars in BC_CLASSPATH. The first call compiles
# Adapter.java into the user's cache directory. Run it with --resident.
set -eu
source=$(dirname "$0")/Adapter.java
jars=${BC_CLASSPATH:-/usr/share/java/bcprov.jar:/usr/share/java/bcutil.jar:/usr/share/java/bcpkix.jar}
cache=${XDG_CACHE_HOME:-$HOME/.cache}/erskit/bouncycastle-$({ cat "$source" && echo "$jars"; } | cksum | cut -d ' ' -f 1)
work=$cache/$$

if [ ! -f "$cache/adapter.jar" ]; then
  trap 'rm -rf "$work"' EXIT
  mkdir -p "$work" && javac -J-XX:TieredStopAtLevel=1 -cp "$jars" -d "$work/classes" "$source" &&
    jar cf "$work/adapter.jar" -C "$work/classes" . && mv "$work/adapter.jar" "$cache" || {
    echo "cannot compile $source: install a JDK and libbcpkix-java, or set BC_CLASSPATH" >&2
    exit 70
  }
fi

# Without the last option, an exception that a resident JVM throws often loses its message.
status=0
java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData -Xlog:disable -XX:-OmitStackTraceInFastThrow \
  -cp "$jars:$cache/adapter.jar" Adapter "$@" || status=$?

# java exits 1 when it cannot start, so Adapter has a code of its own for refusing.
case $status in
10) exit 1 ;;
1) exit 70 ;;
*) exit $status ;;
esac
