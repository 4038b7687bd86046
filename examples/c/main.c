/* Runs the press's controller against a stand-in for the machine, and prints each tick as CSV. */
#include <stdio.h>

#include "press.h"

/* The ram of the stand-in, in mm. It meets the part after 8 mm. */
static double position;

static void read_sensors(press_inputs *inputs) {
    double force = position > 8 ? 90 * (position - 8) : 0;
    inputs->ram_position = position;
    inputs->load_cell_counts = 410 + (int64_t)(force / 0.32);
}

static void drive_motor(double duty) {
    position += 0.5 * duty / PRESS_TICK_RATE_HZ;
}

int main(void) {
    static press_model model;
    press_inputs inputs;
    press_outputs outputs;

    press_init(&model);
    press_default_inputs(&inputs);
    puts("setpoint,loadCell.counts,ram.position,loadCell.force,ram.drive,guard.tripped");
    for (int tick = 0; tick < 2000; tick++) {
        if (tick == 1200) {
            inputs.setpoint = 700;
        }
        read_sensors(&inputs);

        int fault = press_tick(&model, &inputs, &outputs);
        if (fault) {
            drive_motor(0);
            fprintf(stderr, "%s in %s\n", press_fault_reason(fault), press_fault_signal(fault));
            return 1;
        }
        drive_motor(outputs.ram_drive);

        const char *signal;
        for (size_t index = 0; (signal = press_warning_signal(&model, index)); index++) {
            fprintf(stderr, "tick %d: %s is outside its range\n", tick, signal);
        }
        /* 17 digits tell any two doubles apart. */
        printf("%.17g,%ld,%.17g,%.17g,%.17g,%d\n", inputs.setpoint, (long)inputs.load_cell_counts,
               inputs.ram_position, outputs.load_cell_force, outputs.ram_drive, outputs.guard_tripped);
    }
    return 0;
}
