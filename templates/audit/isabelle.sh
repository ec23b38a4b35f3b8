# Runs Isabelle from the current folder, and writes nowhere else.
#   sh isabelle.sh probe
#   sh isabelle.sh build SESSION [SESSION_WHOSE_HEAP_TO_SAVE]

if [ -z "$IMPGEN_FOLDER" ]; then
  export IMPGEN_FOLDER="$PWD"
  # Isabelle creates the user's settings folder if it is missing. Give it another home then.
  settings=$(USER_HOME=$PWD isabelle getenv -b ISABELLE_HOME_USER) || exit
  [ -d "${USER_HOME:-$HOME}${settings#"$PWD"}" ] || export USER_HOME="$PWD"
  exec isabelle env sh "$0" "$@"
fi

# The settings are read once for a tree of processes, so what is changed from here on stays changed.
user_heaps=$ISABELLE_HEAPS
export USER_HOME="$IMPGEN_FOLDER"
export ISABELLE_HOME_USER="$USER_HOME/user"
export ISABELLE_HEAPS="$USER_HOME/heaps"
export ISABELLE_BROWSER_INFO="$USER_HOME/browser_info"
export ISABELLE_TMP_PREFIX="$USER_HOME/tmp"
mkdir -p "$ISABELLE_HOME_USER" || exit

if [ "$1" = probe ]; then
  echo "version $(isabelle version)"
  for heap in "$user_heaps"/*/HOL "$ISABELLE_HEAPS_SYSTEM"/*/HOL; do
    # A heap ends with its own digest.
    if [ -f "$heap" ]; then echo "heap $(tail -c 64 "$heap" | cksum)"; fi
  done
  exit
fi

for heap in "$user_heaps"/*/Pure "$user_heaps"/*/HOL; do
  [ -f "$heap" ] || continue
  from=${heap%/*}
  to=$ISABELLE_HEAPS/${from##*/}
  mkdir -p "$to/log" && ln -s "$heap" "$to" && ln -s "$from/log/${heap##*/}.db" "$to/log" || exit
done

# Java does little but start, so its optimising compiler would cost more than it saves.
export ISABELLE_TOOL_JAVA_OPTIONS="$ISABELLE_TOOL_JAVA_OPTIONS -XX:TieredStopAtLevel=1"

mkfifo events || exit
cat events &
exec 3>events
if [ "$2" = "$3" ]; then save=-b; else save=; fi
isabelle build -d sessions -o threads=1 -o parallel_proofs=0 $save "$2" >&2 3>&-
status=$?
exec 3>&-
wait

if [ -n "$3" ]; then
  for file in heaps/*/"$3" heaps/*/log/"$3".db; do
    if [ -f "$file" ]; then mkdir -p "saved/${file%/*}" && mv "$file" "saved/$file"; fi
  done
fi
exit "$status"
