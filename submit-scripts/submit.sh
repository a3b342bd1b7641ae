# shellcheck shell=bash
# Builds and runs a spark-submit command. The caller sets root, and defines own_option, which is
# given an option and its value and fails if it does not know it.

: "${root:?}"
# shellcheck source=submit-scripts/common.sh
source "$root/submit-scripts/common.sh"

submit=${SPARK_HOME:+$SPARK_HOME/bin/}spark-submit
master='' mode=client remote_jar='' print=''
executors='' executor_cores='' executor_memory='' driver_memory=''
driver_options='' executor_options=$vector
# In cluster mode spark-submit may exit with 0 though the driver failed. Its log must match this.
success=''
# The user's settings come after the script's defaults, and so win.
defaults=() settings=() arguments=()

usage() {
  sed -n '2,/^set /s/^# \{0,1\}//p' "$0"
  cat <<'END'

Options go before the verb; all from the verb on is Winnow's.
  --deploy-mode client|cluster  Where the driver runs. The default is here.
  --executors N                 How many executors.
  --executor-cores N            The cores of each.
  --executor-memory SIZE        The heap of each, such as 8g.
  --driver-memory SIZE          The driver's heap.
  --jar URI                     A copy of winnow.jar that the cluster can read.
  --conf KEY=VALUE              A Spark setting. Any other --option VALUE goes to spark-submit too.
  --print-command               Prints the command, with credentials hidden, and runs nothing.
END
}

parse() {
  while [[ ${1:-} == -* ]]; do
    case $1 in
      --) shift && break ;;
      -h | --help) usage && exit ;;
      --print-command) print=yes ;;
      --verbose | --supervise | --load-spark-defaults) settings+=("$1") ;;
      --dry-run)
        fail "--dry-run is an option of run, and goes after it. To see the command, give --print-command." 2
        ;;
      --*=*) take "${1%%=*}" "${1#*=}" ;;
      *)
        (($# > 1)) || fail "$1 needs a value. See $0 --help." 2
        take "$1" "$2"
        shift
        ;;
    esac
    shift
  done
  (($#)) || fail "the verb is missing. See $0 --help." 2
  arguments=("$@")
  local late
  late=$(option_value --master "$@")
  [[ -z $late || ${master:-$late} == "$late" ]] || fail "there are two masters. Give one." 2
  master=${master:-$late}
  [[ $mode == client ]] || check_cluster_mode "$@"
}

take() {
  case $1 in
    --executors | --num-executors | --executor-cores)
      [[ $2 =~ ^[1-9][0-9]*$ ]] || fail "$1 is $2. Give a whole number, 1 or more." 2
      ;;
    --executor-memory | --driver-memory)
      [[ $2 =~ ^[1-9][0-9]*[mMgGtT][bB]?$ ]] || fail "$1 is $2. Give a size such as 800m or 8g." 2
      ;;
    --deploy-mode) [[ $2 =~ ^(client|cluster)$ ]] || fail "$1 is $2. Give client or cluster." 2 ;;
    --workspace | --set) fail "$1 is an option of Winnow. Put it after the verb." 2 ;;
  esac
  case $1 in
    --master) master=$2 ;;
    --deploy-mode) mode=$2 ;;
    --jar) remote_jar=$2 ;;
    --executors | --num-executors) executors=$2 ;;
    --executor-cores) executor_cores=$2 ;;
    --executor-memory) executor_memory=$2 ;;
    --driver-memory) driver_memory=$2 ;;
    --driver-java-options) driver_options+=" $2" ;;
    --conf | -c)
      # These three would replace the options that Winnow needs, or change the mode behind its back.
      case $2 in
        spark.driver.extraJavaOptions=*) driver_options+=" ${2#*=}" ;;
        spark.executor.defaultJavaOptions=*) executor_options+=" ${2#*=}" ;;
        spark.submit.deployMode=*) take --deploy-mode "${2#*=}" ;;
        *=*) settings+=(--conf "$2") ;;
        *) fail "--conf needs KEY=VALUE." 2 ;;
      esac
      ;;
    *) own_option "$1" "$2" || settings+=("$1" "$2") ;;
  esac
}

# The driver checks the paths too, but its message is in a log on another machine.
check_cluster_mode() {
  [[ ! $1 =~ ^(init|import|check|design|export|predict|history)$ && " $* " != *" --dry-run "* ]] ||
    fail "this command prints its result, which in cluster mode would stay on the driver's node. Leave out --deploy-mode." 2
  local path
  for path in "${2:-}" "$(option_value --workspace "$@")"; do
    [[ -z $path || $path =~ ^(-|/|[A-Za-z][A-Za-z0-9+.-]+:/) ]] ||
      fail "$path: in cluster mode the driver runs on another machine, and not in this folder.
Give a URI such as hdfs://HOST/PATH, or an absolute path that every node mounts." 2
  done
}

default() {
  defaults+=(--conf "$1")
}

# Chooses and builds the jar for the cluster's Spark.
prepare() {
  local found home=${SPARK_HOME:-} theirs
  found=$(command -v "$submit") || [[ $print ]] ||
    fail "a cluster needs spark-submit. Put it on the PATH, or set SPARK_HOME." 2
  theirs=$(spark_version "${home:-${found%/*}/..}/jars")
  if [[ $theirs == 3.* ]]; then choose_jar 3.5; else choose_jar 4.1; fi
  [[ -z $theirs || -n $remote_jar || ${theirs%.*} == "${spark%.*}" ]] ||
    fail "the cluster has Spark $theirs, and this Winnow is for Spark $spark. Use the build for ${theirs%.*}.x; see docs/reference/deployment.md." 2
  if [[ -z $print && -z $remote_jar ]]; then
    find_java
    build
  fi
}

# Sets command.
compose() {
  local java_options=$vector option own
  if [[ $mode == client ]]; then
    # The first holds until Winnow starts. Without it Spark would insist on its own, on the terminal.
    java_options+=" \"-Dlog4j2.configurationFile=$root/conf/submit.properties\""
    java_options+=" \"-Dwinnow.log4j2=$root/conf/log4j2.properties\""
    [[ -t 2 && ${TERM:-dumb} != dumb ]] && java_options+=" -Dwinnow.terminal=true"
  fi
  read -ra own <<<"${JAVA_OPTS:-}"
  for option in ${own[@]+"${own[@]}"}; do
    # spark-submit refuses -Xmx among the options.
    if [[ $option == -Xmx* ]]; then
      driver_memory=${driver_memory:-${option#-Xmx}}
    else
      java_options+=" $option"
    fi
  done
  command=("$submit" --master "$master" --class dev.winnow.cli.Main --deploy-mode "$mode" --name winnow
    --driver-java-options "$java_options$driver_options"
    --conf "spark.executor.defaultJavaOptions=$executor_options")
  [[ -z $driver_memory ]] || command+=(--driver-memory "$driver_memory")
  [[ -z $executor_memory ]] || command+=(--executor-memory "$executor_memory")
  [[ -z $executor_cores ]] || command+=(--executor-cores "$executor_cores")
  command+=(${defaults[@]+"${defaults[@]}"} ${settings[@]+"${settings[@]}"})
  command+=("${remote_jar:-$jar}" "${arguments[@]}")
}

# Prints a command for a shell to read, with the passwords and queries of URIs hidden, and whatever
# follows a name that suggests a secret.
show() (
  shopt -s nocasematch
  secret='(password|passwd|secret|token|credential|key|sas|\.env\.|Env\.)'
  line='' before=''
  for word in "$@"; do
    shown=$word
    if [[ $before =~ ^-[^=\ ]*(password|secret|token|key)$ ]]; then
      shown=HIDDEN
    elif [[ $word =~ ^[^=]*${secret}[^=]*= ]]; then
      shown=${word%%=*}=HIDDEN
    elif [[ $word =~ ${secret}[^=\ :/]*(=|:\ ) ]]; then
      shown=${word%%"${BASH_REMATCH[0]}"*}${BASH_REMATCH[0]}HIDDEN
    fi
    shown=$(sed -E 's#://[^ /:@]*:[^ ,]*@#://HIDDEN@#g; s#(://[^ ?]*\?)[^ ]*=[^ ]*#\1HIDDEN#g' <<<"$shown")
    [[ $shown =~ ^[A-Za-z0-9_./:=@,+-]+$ ]] || shown="'${shown//\'/\'\\\'\'}'"
    line+=${line:+ }$shown
    before=$word
  done
  printf '%s\n' "$line"
)

run_command() {
  [[ $mode == cluster ]] || exec "${command[@]}" 2> >(without_notice >&2)
  local log status=0
  log=$(mktemp)
  SPARK_SUBMIT_OPTS="${SPARK_SUBMIT_OPTS:-} \"-Dlog4j2.configurationFile=$root/conf/submit.properties\"" \
    "${command[@]}" 2>&1 | tee "$log" >&2 || status=$?
  [[ -z $success ]] || grep -Eq "$success" "$log" || status=1
  rm -f "$log"
  ((status == 0)) || fail "the driver did not finish. The reason is above, or in its log on the cluster."
  echo "The driver finished. Its results are in the workspace."
}

launch() {
  prepare
  compose
  if [[ $print ]]; then show "${command[@]}"; else run_command; fi
}

# What a standalone master needs, be it one inside a Slurm allocation.
standalone_defaults() {
  if [[ $executors ]]; then
    [[ $executor_cores ]] || fail "--executors needs --executor-cores here, as a standalone master deals out cores." 2
    default "spark.cores.max=$((executors * executor_cores))"
  fi
  if [[ $mode == cluster ]]; then
    success='State of driver .* is FINISHED'
    # A submission through the REST port does not wait for the driver.
    default spark.master.rest.enabled=false
    default spark.standalone.submit.waitAppCompletion=true
    # A worker starts the driver without the options that spark-submit would add.
    driver_options+=" $(grep -E '^--add-opens' "$root/conf/jvm.options" | paste -sd' ' -)"
  fi
}
