# Runs one job in a container. Its files come as a tar archive on standard input, and its outputs
# leave as one on standard output, so nothing of the host is mounted.
#   sh -c SCRIPT sh TOKEN ARCHIVE_SIZE EXTRA_PATH OUTPUT COMMAND...

token=$1 size=$2 output=$4
PATH=$PATH:$3
shift 4
folder=$(mktemp -d) && cd "$folder" && head -c "$size" | tar -x -m -o -f - || exit 125

# Standard input stays open for as long as impgen lives, so the job cannot outlive it.
exec 3<&0
"$@" 3<&- &
job=$!
{ cat && kill -9 "$job"; } <&3 >/dev/null 2>&1 &
wait "$job"
printf '\n%s %s\n' "$token" "$?"
if [ -e "$output" ]; then tar -c -f - "./$output"; fi
