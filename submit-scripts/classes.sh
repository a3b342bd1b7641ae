# shellcheck shell=bash
# Class-data sharing for the embedded Spark. The first command that runs tasks lists the classes
# that it loads, archive-classes then archives them, and later commands map that archive.

: "${root:?}"

# Prints a name that changes with Java, any of the jars, or the arguments.
archive_name() {
  local files
  IFS=: read -ra files <<<"${jars:?}"
  [[ $jars != *'/*' ]] || files=("${jar:?}" "$root"/lib/spark/*.jar)
  files+=("$(command -v "${java:?}")" "$root/conf/jvm.options")
  {
    echo "${java_build:-}" "$@"
    stat -L -c '%n %s %Y' "${files[@]}" || stat -L -f '%N %z %m' "${files[@]}"
  } | cksum | tr ' ' -
}

# Sets sharing, to the Java options that use the archive or lead to one. The arguments are the
# command's other Java options. If anything is amiss, it fails and the command does without.
share_classes() {
  sharing=()
  local cache=${WINNOW_CACHE:-${TMPDIR:-/tmp}/winnow-classes-$UID} layout=() option archive list
  [[ $cache != off && $cache != *:* ]] || return
  # These manage sharing themselves, or rewrite classes, which can crash Java if they are archived.
  local clash='Xshare|SharedArchive|ArchiveClasses|ClassList|XX:[+-]?AOT|agent(:|lib|path)|FlightRec'
  [[ ! "$* ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" =~ $clash ]] || return
  [[ $cache == /* ]] || cache=$PWD/$cache
  [[ -d $cache ]] || (umask 077 && mkdir -p "$cache") || return
  # An archive is code, so nobody else may have put it there.
  [[ -O $cache && ! -L $cache && -z $(find "$cache" -prune \( -perm -020 -o -perm -002 \)) ]] || return

  # The collector and a large heap decide how objects are laid out, and so which archive fits.
  for option in "$@"; do
    case $option in -XX:[+-]Use* | -Xmx*[gG]) layout+=("$option") ;; esac
  done
  archive=$(archive_name ${layout[@]+"${layout[@]}"}) || return
  archive=$cache/$archive.jsa
  if [[ -f $archive ]]; then
    # Java passes over an archive that is damaged or does not fit, but says so on standard output.
    sharing=("-XX:SharedArchiveFile=$archive" -XX:+VerifySharedSpaces '-Xlog:cds*=off')
    ((${java_version:?} < 25)) || sharing+=('-Xlog:aot*=off')
  else
    list=$(mktemp "$cache/list.XXXXXX") || return
    sharing=("-XX:DumpLoadedClassList=$list")
    detach "$root/submit-scripts/archive-classes" $$ "$list" "$archive" \
      "$java" "@$root/conf/jvm.options" ${layout[@]+"${layout[@]}"} -cp "$jars"
  fi
}

# Starts a command at the lowest priority, holding none of the caller's pipes or locks.
detach() (
  for descriptor in /dev/fd/*; do
    descriptor=${descriptor##*/}
    if [[ $descriptor =~ ^[0-9]+$ ]] && ((descriptor > 2)); then eval "exec $descriptor>&-"; fi
  done
  nice -n 19 "$@" </dev/null >/dev/null 2>&1 &
)
