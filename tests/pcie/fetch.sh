#!/usr/bin/env bash
# Usage: fetch.sh DIR
# Unpacks QEMU, busybox and Debian's kernel into DIR, with those of their libraries that this machine lacks.
# They are not installed, because QEMU's packages conflict with other versions of qemu-utils.
set -euo pipefail

out=$(realpath -m "$1")
rm -rf "$out"
mkdir -p "$out"/{debs,lists/partial,cache,root,modules}
cd "$out/debs"

# Private package lists are always current, and need no root.
apt=(-qq -o "Dir::State::Lists=$out/lists" -o "Dir::Cache=$out/cache" -o "APT::Sandbox::User=$(id -un)")
apt-get "${apt[@]}" update

kernel=$(apt-cache "${apt[@]}" depends linux-image-amd64 | awk '$1 == "Depends:" { print $2; exit }') || true
if [ -z "$kernel" ]; then
  echo "error: apt offers no linux-image-amd64; this test needs Debian 12 on x86-64" >&2
  exit 1
fi
mapfile -t missing < <(apt-get "${apt[@]}" --simulate --no-install-recommends install qemu-system-x86 |
  awk '$1 == "Inst" { print $2 }')
apt-get "${apt[@]}" download "$kernel" busybox-static qemu-system-{x86,common,data} seabios "${missing[@]}"

for deb in *.deb; do
  case $deb in
    linux-image-*) dpkg-deb --fsys-tarfile "$deb" | tar -x -C "$out/root" --wildcards \
      '*/vmlinuz-*' '*/drivers/uio/*' '*/drivers/vfio/*' '*/irqbypass.ko*' ;;
    *) dpkg-deb -x "$deb" "$out/root" ;;
  esac
done
find "$out/root" -name '*.ko' -exec mv -t "$out/modules" {} +

# QEMU boots the kernel's ELF image seconds sooner than it emulates the decompressor.
image=$(echo "$out"/root/boot/vmlinuz-*)
start=$(LC_ALL=C grep -aboP -m1 '\xfd7zXZ\x00' "$image" | cut -d: -f1 | sed -n 1p)
xz --decompress --single-stream < <(tail -c "+$((start + 1))" "$image") >"$out/vmlinux"

rm -rf "$out"/{debs,lists,cache}
touch "$out/unpacked"
