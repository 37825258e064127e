# Drives the Verilated core through a real kernel's PCI interfaces, under QEMU. See docs/emulation.md.

PCIE := $(TARGET)/pcie

.PHONY: test-pcie

test-pcie: build $(PCIE)/tools/unpacked
	tests/pcie/run.sh $(PCIE)/tools $(HARQACK) $(TARGET)/release/harqack-pcie-card $(PCIE)

$(PCIE)/tools/unpacked: tests/pcie/fetch.sh
	.ci/install xz-utils
	$< $(@D)
