#!/usr/bin/env bash
# Usage: run.sh TOOLS HARQACK CARD OUT
# Boots a guest that runs init.sh on the card, and passes if the guest says so. TOOLS comes from fetch.sh.
set -euo pipefail

here=$(dirname "$(realpath "$0")")
tools=$(realpath "$1") harqack=$2 card=$3 out=$4
root=$tools/root guest=$out/guest
seconds=${PCIE_TIMEOUT:-600}

rm -rf "$guest"
mkdir -p "$guest"/{bin,dev,etc,examples,proc,sys,tmp}
cp "$root/bin/busybox" "$guest/bin"
cp "$harqack" "$guest/bin/harqack"
cp -r "$tools/modules" "$guest"
cp "$here"/../../examples/*.toml "$guest/examples"
install "$here/init.sh" "$guest/init"
ldd "$harqack" | grep -o '/[^ ]*' | xargs cp --dereference --parents -t "$guest"
chmod -R a+rX "$guest"
(cd "$guest" && find . | "$root/bin/busybox" cpio -o -H newc -R 0:0) >"$out/initrd.cpio"

# Slots 6 and 8 hold devices that are not the core.
boot() {
  LD_LIBRARY_PATH=$root/usr/lib/x86_64-linux-gnu:$root/lib/x86_64-linux-gnu \
    QEMU_MODULE_DIR=$root/usr/lib/x86_64-linux-gnu/qemu \
    timeout --foreground "$seconds" "$card" setpriv --pdeathsig KILL "$root/usr/bin/qemu-system-x86_64" \
    -L "$root/usr/share/qemu" -L "$root/usr/share/seabios" -accel tcg -smp 1 -m 256M \
    -machine q35,memory-backend=ram -object memory-backend-memfd,id=ram,size=256M,share=on \
    -nodefaults -no-user-config -nic none -display none -serial stdio -no-reboot \
    -device intel-iommu,intremap=on -device pci-testdev,addr=6 -device edu,addr=8 \
    -kernel "$tools/vmlinux" -initrd "$out/initrd.cpio" \
    -append "console=ttyS0 quiet panic=-1 intel_iommu=on" </dev/null | tee "$out/console.log"
}

status=0
boot || status=$?
# QEMU 7.2 can crash while the kernel starts. Nothing has been tested by then, so a second boot hides no fault.
if [ "$status" -eq 1 ] && [ ! -s "$out/console.log" ]; then
  echo "note: QEMU failed before the guest's first line; booting once more" >&2
  status=0
  boot || status=$?
fi

# QEMU exits with 0 even after a panic, so the log decides.
if [ "$status" -eq 124 ]; then
  echo "error: the guest did not finish in $seconds s; PCIE_TIMEOUT sets the limit" >&2
  exit 1
elif [ "$status" -ne 0 ] || ! grep -q '^result: pass' "$out/console.log"; then
  echo "error: the guest did not pass; its console is in $out/console.log" >&2
  exit 1
fi
