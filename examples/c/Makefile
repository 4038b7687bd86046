# The press's controller in a C program.
#   make run     builds it for this computer, and prints its trace
#   make qemu    does the same on an emulated Cortex-M4F
HWML ?= hwml
CARGO ?= cargo
BUILD ?= target
MODEL := ../press/main.hwml.json
CRATE := $(BUILD)/press
CFLAGS += -std=c99 -O2 -Wall -Wextra -pedantic -I$(CRATE)

ARM_TARGET := thumbv7em-none-eabihf
ARM_CARGO ?= $(CARGO)
ARM_FLAGS := -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16
# `printf` goes to the debugger, which is QEMU here.
ARM_LINK := --specs=rdimon.specs -Wl,--gc-sections,--undefined=vectors,--section-start=.vectors=0

BUILD_CRATE := build --quiet --release --manifest-path $(CRATE)/Cargo.toml --target-dir $(BUILD)
HOST_LIBRARY := $(BUILD)/release/libpress.a
ARM_LIBRARY := $(BUILD)/$(ARM_TARGET)/release/libpress.a

.PHONY: run qemu
run: $(BUILD)/main
	@$<

qemu: $(BUILD)/main.elf
	@qemu-system-arm -M mps2-an386 -nographic -semihosting-config enable=on,target=native -kernel $<

# An export writes its list of files each time, and the others only if they change.
$(CRATE)/.hwml-export: $(MODEL)
	$(HWML) export c $< --name press --output $(CRATE)

$(BUILD)/main: main.c $(CRATE)/.hwml-export
	$(CARGO) $(BUILD_CRATE)
	$(CC) $(CFLAGS) main.c $(HOST_LIBRARY) -o $@

$(BUILD)/main.elf: main.c startup.c $(CRATE)/.hwml-export
	$(ARM_CARGO) $(BUILD_CRATE) --target $(ARM_TARGET)
	arm-none-eabi-gcc $(CFLAGS) $(ARM_FLAGS) $(ARM_LINK) main.c startup.c $(ARM_LIBRARY) -o $@
