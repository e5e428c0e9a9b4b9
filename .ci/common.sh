# What .ci/run and .ci/full share: timed steps, and the Debian packages that the tests need.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# With CI set, a test that lacks its program or its files fails where it would be skipped.
export CI=true npm_config_audit=false npm_config_fund=false

step() {
  local began=$SECONDS
  printf '\n== %s\n' "$*"
  "$@"
  printf '== %s: %d s, %d s in all\n' "$*" $((SECONDS - began)) $SECONDS
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

missing=()
need_command() { command -v "$1" >/dev/null || missing+=("$2"); }
need_file() { compgen -G "$1" >/dev/null || missing+=("$2"); }

install_missing() {
  ((${#missing[@]})) || return 0
  step as_root apt-get update
  step as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "${missing[@]}"
}

need_command "${CHROMIUM:-chromium}" chromium
need_command "${FIREFOX:-firefox-esr}" firefox-esr
need_command dot graphviz
need_command python3 python3
need_command script bsdutils
# Real files for the shipped specs.
need_file /usr/share/zoneinfo/zone.tab tzdata
need_file /usr/share/mysql/mysql_system_tables.sql mariadb-server-core
