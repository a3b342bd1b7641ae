# shellcheck shell=bash
# What the scripts in this folder share. The caller sets root to the checkout or unpacked archive.

: "${root:?}"
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
# shellcheck disable=SC2034 # The callers use it.
vector=--add-modules=jdk.incubator.vector

# Java reads file names in the locale's character set, which under cron is plain ASCII.
if [[ ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} =~ ^(C|POSIX)$ ]]; then export LC_ALL=C.UTF-8; fi

fail() {
  printf 'error: %s\n' "$1" >&2
  exit "${2:-1}"
}

# Java announces the incubating Vector API on standard error, and has no option not to.
without_notice() {
  trap '' INT
  local line
  while IFS= read -r line; do
    [[ $line == "WARNING: Using incubator modules"* ]] && exec cat
    printf '%s\n' "$line"
  done
}

# Prints the value of the last --NAME among the further arguments.
option_value() {
  local name=$1 previous='' argument value=''
  shift
  for argument in "$@"; do
    [[ $previous == "$name" ]] && value=$argument
    [[ $argument == "$name"=* ]] && value=${argument#*=}
    previous=$argument
  done
  printf '%s' "$value"
}

# Prints the version, such as 4.1, of the Spark in a folder of jars; nothing if it has none.
spark_version() {
  local core=("$1"/spark-core_*.jar)
  if [[ ${core[0]} =~ spark-core_[0-9.]+-([0-9]+\.[0-9]+)[^/]*$ ]]; then echo "${BASH_REMATCH[1]}"; fi
}

# Sets java_version, to 17 say, and java_build to all that Java says of it.
find_java() {
  command -v "$java" >/dev/null || fail "Java was not found. Install version 17 or later."
  java_version=17
  java_build=$("$java" -fullversion 2>&1) || true
  if [[ $java_build =~ version\ \"(1\.)?([0-9]+) ]]; then
    java_version=${BASH_REMATCH[2]}
  fi
  ((java_version >= 17)) ||
    fail "this is Java $java_version. Set JAVA_HOME to version 17 or later."
}

# Sets jar and spark, the Spark that it is for: the archive's, or WINNOW_SPARK, or the argument.
choose_jar() {
  if [[ -f $root/lib/winnow.jar ]]; then
    jar=$root/lib/winnow.jar
    spark=$(spark_version "$root/lib/spark")
    [[ ${WINNOW_SPARK:-$spark} == "$spark" ]] ||
      fail "WINNOW_SPARK is $WINNOW_SPARK, but this archive has Spark $spark. Unset it." 2
    return
  fi
  spark=${WINNOW_SPARK:-$1}
  case $spark in
    4.1) target=$root/jobs/target profile='' ;;
    3.5 | 4.3) target=$root/jobs/target/spark-$spark profile=-Pspark-$spark ;;
    *) fail "WINNOW_SPARK is $spark. Give 3.5, 4.1 or 4.3." 2 ;;
  esac
  jar=$target/winnow.jar
}

is_built() {
  local list=$target/spark-classpath.txt
  [[ -f $jar && -f $list && -f $(cut -d: -f1 "$list") ]] &&
    [[ -z $(find "$root"/pom.xml "$root"/{common,jobs}/{pom.xml,src/main} -newer "$jar" -print -quit) ]]
}

# In a checkout, builds the chosen jar if it is missing, or older than any of its sources.
build() {
  if [[ $jar == "$root/lib/winnow.jar" ]] || is_built; then return; fi
  command -v mvn >/dev/null || fail "Maven was not found, and Winnow must be built. Install Maven."
  local log
  log=$(mktemp)
  echo "Building Winnow." >&2
  [[ -f $jar ]] || echo "A first build downloads Spark, which can take a few minutes." >&2
  (
    # Commands that start together take turns, and the later ones find the jar built.
    if command -v flock >/dev/null; then flock 9; fi
    is_built || (cd "$root" &&
      mvn -B ${profile:+"$profile"} -Dmaven.test.skip=true -Darchive.skip package && touch "$jar")
  ) 9<"$root/pom.xml" >"$log" 2>&1 </dev/null || {
    grep -m 20 ERROR "$log" >&2 || true
    fail "the build failed. Its log is $log."
  }
  rm -f "$log"
}

# For a run with Spark embedded, sets jars, to Winnow's and Spark's, and classpath, with the user's.
embed() {
  find_java
  # The Hadoop of Spark 4.1 and earlier calls a method that Java 23 turned off.
  if ((java_version < 23)); then choose_jar 4.1; else choose_jar 4.3; fi
  [[ $java_version -lt 23 || $spark == 4.3 ]] ||
    fail "Spark $spark does not run on Java $java_version. Set JAVA_HOME to Java 17, or use Winnow's build for Spark 4.3." 2
  build
  if [[ $jar == "$root/lib/winnow.jar" ]]; then
    jars=$jar:$root/lib/spark/'*'
  else
    jars=$jar:$(<"$target/spark-classpath.txt")
  fi
  # shellcheck disable=SC2034 # The callers use it.
  classpath=$jars${WINNOW_CLASSPATH:+:$WINNOW_CLASSPATH}${HADOOP_CONF_DIR:+:$HADOOP_CONF_DIR}
}
