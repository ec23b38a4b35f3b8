#!/bin/sh
# Installs Coq with the system's package manager, unless it is already on the PATH.
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  elif has sudo; then
    sudo "$@"
  else
    echo "Installing Coq needs root, and there is no sudo. Run this as root: $*" >&2
    exit 3
  fi
}

if has coqc || has rocq; then exit 0; fi
echo "There is no Coq on the PATH. Installing it with the system's package manager."

if has apt-get; then
  # One unreachable repository fails the update, yet the others may well have Coq.
  as_root apt-get update -qq || true
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    coq libcoq-stdlib
elif has dnf; then
  as_root dnf install -y coq
elif has pacman; then
  as_root pacman -S --noconfirm --needed rocq rocq-stdlib
elif has zypper; then
  as_root zypper --non-interactive install coq
elif has apk; then
  as_root apk add coq
elif has brew; then
  brew install rocq
fi

if has coqc || has rocq; then exit 0; fi
echo "Coq could not be installed. See https://rocq-prover.org/install, then run make again." >&2
exit 3
