#!/bin/busybox sh
# shellcheck shell=bash
# The guest's only program. It runs `harqack` on the card over each transport, and prints the result line.

# Anywhere else, this would unbind and remove real devices.
[ $$ -eq 1 ] || { echo "error: this script runs only as the guest's init; use make test-pcie" >&2; exit 2; }

card=0000:00:04.0 edu=0000:00:08.0 zeros=0000:00:06.0
devices=/sys/bus/pci/devices
codebooks=1000
passed=0 failed=0

# check NAME COMMAND...: counts the result, and shows a failure's output.
check() {
  local name="$1"
  shift
  : >/tmp/out
  if "$@"; then
    passed=$((passed + 1))
    echo "ok    $name"
  else
    failed=$((failed + 1))
    echo "FAIL  $name"
    tail -n 80 /tmp/out | sed 's/^/        /'
  fi
}

# gives STATUS PATTERN COMMAND...: the command exits with STATUS, and prints a line that matches.
gives() {
  local status="$1" pattern="$2"
  shift 2
  "$@" >/tmp/out 2>&1
  ended $? "$status" "$pattern"
}

ended() {
  [ "$1" -eq "$2" ] && grep -Eq "$3" /tmp/out && return
  echo "exit status $1; expected $2, and /$3/" >>/tmp/out
  return 1
}

# bind FUNCTION DRIVER; with no driver, it only unbinds.
bind() {
  [ ! -e "$devices/$1/driver" ] || echo "$1" >"$devices/$1/driver/unbind"
  echo "${2:-}" >"$devices/$1/driver_override"
  echo "$1" >/sys/bus/pci/drivers_probe
}

# peek FUNCTION OFFSET: a word of BAR0, read without harqack.
peek() {
  devmem $(($(head -n 1 "$devices/$1/resource" | cut -d ' ' -f 1) + $2))
}

# What the kernel has counted on the card's line. /proc/interrupts lists a line only while it has a handler.
kernel_interrupts() {
  awk -v irq="$(cat $devices/$card/irq)" '$1 == "intr" { print $(irq + 3) }' /proc/stat
}

examples() {
  gives 0 ' ([1-9][0-9]*) of \1 expectations met' harqack run --backend device --device "$1" /examples/*.toml
}

# regress SPEC SEED: the core and the model agree on random traffic.
regress() {
  gives 0 '^[1-9][0-9]* codebooks compared.*no mismatch' \
    harqack regress --backend device --device "$1" --seed "$2" --count $codebooks --out /tmp
}

by_polling() {
  local before
  before=$(kernel_interrupts)
  "$@" && [ "$(kernel_interrupts)" -eq "$before" ]
}

# Both harqack and the kernel have counted interrupts. The counts can differ: VFIO signals a line that is high when
# it is unmasked without taking an interrupt.
by_interrupt() {
  local before told counted
  before=$(kernel_interrupts)
  "$@" || return
  told=$(grep -Eo '[0-9]+ interrupts' /tmp/out | cut -d ' ' -f 1)
  counted=$(($(kernel_interrupts) - before))
  echo "      harqack took ${told:=0} interrupts, and the kernel counted $counted"
  [ "$told" -gt 0 ] && [ "$counted" -gt 0 ]
}

# Starts an endless regression as $runner, and waits until it is exchanging codebooks.
start_runner() {
  harqack regress --backend device --device "$1" --count 1000000000 --out /tmp >/tmp/runner 2>&1 &
  runner=$!
  for _ in $(seq 200); do
    grep -q "FLOCK.* $runner " /proc/locks && sleep 0.5 && return
    sleep 0.05
  done
  cp /tmp/runner /tmp/out
  return 1
}

# The card is refused under its own name and under another, and the first process runs on until it is killed.
second_process() {
  start_runner "$1" &&
    gives 2 'another process' harqack probe --device "$1" &&
    gives 2 'another process' harqack probe --device pci:$card
  local refused=$?
  kill -KILL "$runner"
  wait "$runner" 2>/dev/null
  [ $? -eq 137 ] && [ $refused -eq 0 ]
}

# The kernel leaves the mapping in place, so the card still answers: harqack has to notice by itself.
removed_in_mid_run() {
  start_runner "$1" || return
  echo 1 >$devices/$card/remove
  (sleep 10 && kill -KILL "$runner") 2>/dev/null &
  wait "$runner" 2>/dev/null
  local status=$?
  kill $! 2>/dev/null
  cp /tmp/runner /tmp/out
  ended $status 2 'has disappeared'
}

# transport SPEC WAIT SEED, where WAIT is `by_polling` or `by_interrupt`.
transport() {
  check "$1: probe" gives 0 '48415251' harqack probe --device "$1"
  check "$1: no permission" gives 2 'no permission' su nobody -c "harqack probe --device $1"
  check "$1: a second process" second_process "$1"
  check "$1: examples ${2/_/ }, after a killed run" "$2" examples "$1"
  check "$1: regression ${2/_/ }" "$2" regress "$1" "$3"
  [ "$2" = by_polling ] || check "$1: examples by polling" by_polling examples "$1,wait=poll"
}

# QEMU's `edu` device keeps what is written to it where the core has its scratch register.
untouched() {
  [ "$(peek $edu 4) $(peek $edu 8)" = "0x00000000 0x00000000" ]
}

quiet_kernel() {
  dmesg >/tmp/dmesg && ! grep -E 'nobody cared|BUG:|WARNING:|Oops|DMAR.*fault' /tmp/dmesg >/tmp/out
}

/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
echo 'nobody:x:65534:65534::/:/bin/sh' >/etc/passwd
echo 'nogroup:x:65534:' >/etc/group
for module in uio uio_pci_generic irqbypass vfio vfio_virqfd vfio_iommu_type1 vfio-pci-core vfio-pci; do
  insmod /modules/$module.ko
done
# The kernel drops a line's count when its last device is disabled, as VFIO does on closing. `edu` shares the card's.
echo 1 >$devices/$edu/enable
echo "Linux $(uname -r)"

check "a wrong device" gives 2 'no harqack core.*0x010000ed' harqack probe --device pci:$edu
check "a run on a wrong device" gives 2 'no harqack core' harqack run --backend device --device pci:$edu /examples/cbg.toml
check "the wrong device is not written" untouched
check "a device of all zeros" gives 2 'no harqack core.*0x00000000' harqack probe --device pci:$zeros
check "an offset of all ones" gives 2 'no harqack core.*0xffffffff' harqack probe --device pci:$card,offset=0x100
check "a window too small" gives 2 'window has 4096 bytes' harqack probe --device pci:$card,offset=0xf80
check "vfio-pci is not bound" gives 2 'does not belong to vfio-pci' harqack probe --device vfio:$card

transport pci:$card by_polling 1
bind $card vfio-pci
transport vfio:$card by_interrupt 2
bind $card uio_pci_generic
transport uio:/dev/uio0 by_interrupt 3

check "uio: removal in mid-run" removed_in_mid_run uio:/dev/uio0
check "a removed device" gives 2 'does not exist' harqack probe --device pci:$card
echo 1 >/sys/bus/pci/rescan
check "examples after a rescan" examples pci:$card
check "pci: removal in mid-run" removed_in_mid_run pci:$card
check "the kernel has no complaint" quiet_kernel

if [ $failed -eq 0 ]; then
  echo "result: pass, $passed checks"
else
  echo "result: FAIL, $failed of $((passed + failed)) checks"
fi
poweroff -f
