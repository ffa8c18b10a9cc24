# shellcheck shell=bash
# Sourced by the checks, so that each can install what it needs.

# Installs those of some Debian packages that are absent.
install_absent() {
  local absent=() as_root=() package
  for package in "$@"; do
    [ "$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2> /dev/null)" = installed ] || absent+=("$package")
  done
  [ "${#absent[@]}" -gt 0 ] || return 0
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${absent[@]}" > /dev/null
}
