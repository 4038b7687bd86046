/*
 * Uses two exports of mixer.hwml.yaml in one program: `mixer` in f64, and `small` in I16F16 and i32.
 * It is both C and C++. It prints a trace of measured steps, for comparison with `hwml run`.
 */
#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "mixer.h"
#include "small.h"

static mixer_model model;
static mixer_inputs in;
static mixer_outputs out;

static void start(void) {
    mixer_init(&model);
    mixer_default_inputs(&in);
    in.level = 20;
}

static bool is_fault(int fault, int kind, const char *signal) {
    return fault && mixer_fault_kind(fault) == kind && !strcmp(mixer_fault_signal(fault), signal);
}

static bool tick_faults(int kind, const char *signal) {
    return is_fault(mixer_tick(&model, &in, &out), kind, signal);
}

static void wrong_calls(void) {
    assert(tick_faults(MIXER_FAULT_BAD_CALL, ""));
    assert(!mixer_doses_push(&model, 1) && !mixer_warning_signal(&model, 0));
    start();
    mixer_init(NULL);
    assert(is_fault(mixer_tick(&model, NULL, &out), MIXER_FAULT_BAD_CALL, ""));
    assert(is_fault(mixer_tick(&model, &in, NULL), MIXER_FAULT_BAD_CALL, ""));
    assert(!strcmp(mixer_fault_signal(-1), "") && !strcmp(mixer_fault_reason(-1), "unknown fault"));
}

static void values_cross(void) {
    start();
    assert(in.gear == MIXER_GEAR_SLOW_MIX && in.switch_ == 4 && in.gains.kp == 2 && in.gains.default_);
    in.enabled = true;
    in.gains.gears[1] = MIXER_GEAR_GRU00F6U00DFTE;
    in.table[0][2] = 1.5;
    in.table[1][0] = 7;
    assert(mixer_tick(&model, &in, &out) == 0);
    assert(out.mixer_gear_ == MIXER_GEAR_SLOW_MIX && out.class_ == 25 && out.sums[0] == 1.5);
    assert(out.echo.gears[0] == MIXER_GEAR_PARK && out.echo.gears[1] == 2);
    assert(!strcmp(out.title, "a<b & \"c\"") && !strcmp(out.echo.label, "stock"));

    strcpy(in.recipe, "thirty-two bytes with \xC3\xBC in them");
    assert(strlen(in.recipe) == 32 && mixer_tick(&model, &in, &out) == 0);
    assert(!strcmp(out.title, in.recipe));
}

static void faults_are_named(void) {
    start();
    assert(mixer_tick(&model, &in, &out) == 0);
    in.switch_ = 0;
    assert(tick_faults(MIXER_FAULT_DIVISION_BY_ZERO, "class") && out.class_ == 25);
    assert(!strcmp(mixer_fault_reason(mixer_tick(&model, &in, &out)), "division by zero"));
    start();
    assert(is_fault(mixer_tick_dt(&model, &in, -1, &out), MIXER_FAULT_BAD_STEP, "dt"));
    in.level = NAN;
    assert(tick_faults(MIXER_FAULT_NOT_A_NUMBER, "level"));
    start();
    in.gains.gears[1] = 3;
    assert(tick_faults(MIXER_FAULT_BAD_INPUT, "gains"));
    start();
    memset(in.recipe, 'x', sizeof in.recipe);
    assert(tick_faults(MIXER_FAULT_BAD_INPUT, "recipe"));
    strcpy(in.recipe, "\xFF");
    assert(tick_faults(MIXER_FAULT_BAD_INPUT, "recipe"));
}

static void ranges_warn(void) {
    start();
    assert(mixer_tick(&model, &in, &out) == 0 && !mixer_warning_signal(&model, 0));
    in.level = 91;
    in.switch_ = -9;
    assert(mixer_tick(&model, &in, &out) == 0 && !mixer_warning_signal(&model, 2));
    assert(!strcmp(mixer_warning_signal(&model, 0), "level"));
    assert(!strcmp(mixer_warning_signal(&model, 1), "switch"));
}

static void buffers_cross(void) {
    char name[MIXER_STRING_SIZE];
    int64_t pair[2];
    mixer_gains tuning;

    start();
    assert(mixer_doses_push(&model, 7) && mixer_doses_push(&model, 9) && !mixer_doses_push(&model, 1));
    assert(mixer_doses_len(&model) == MIXER_DOSES_CAPACITY && !mixer_pairs_pop(&model, pair));
    assert(mixer_tick(&model, &in, &out) == 0 && out.dose == 7 && mixer_doses_len(&model) == 1);
    assert(mixer_pairs_pop(&model, pair) && pair[0] == 0 && pair[1] == 4);
    assert(!mixer_doses_push(&model, 256) && tick_faults(MIXER_FAULT_TOO_WIDE, "doses"));

    assert(!mixer_names_push(&model, "thirty-three bytes are too many..") && !mixer_names_push(&model, NULL));
    assert(mixer_names_push(&model, "salt") && mixer_names_pop(&model, name) && !strcmp(name, "salt"));
    in.gains.kp = 0.125;
    assert(mixer_tunings_push(&model, &in.gains) && mixer_tunings_pop(&model, &tuning) && tuning.kp == 0.125);
}

static void a_copy_is_a_saved_state(void) {
    start();
    assert(mixer_tick(&model, &in, &out) == 0);
    mixer_model saved = model;
    assert(mixer_tick(&model, &in, &out) == 0 && mixer_tick(&model, &in, &out) == 0 && out.time == 2);
    assert(mixer_tick(&saved, &in, &out) == 0 && out.time == 1);
}

static void print_trace(void) {
    small_model small;
    small_inputs small_in;
    small_outputs small_out;

    start();
    small_init(&small);
    small_default_inputs(&small_in);
    assert(small_in.gains.kp.bits == 2 * SMALL_FIXED_ONE);
    puts("dt,level,table[1][0],f64 h\xC3\xB6he,f64 sums[1],I16F16 h\xC3\xB6he,I16F16 sums[1]");
    for (int tick = 0; tick < 50; tick++) {
        double dt = 0.02 + (tick % 7) / 1000.0;
        in.level = 20 + tick / 3.0;
        in.table[1][0] = tick / 10.0;
        small_in.level = small_fixed_from_double(in.level);
        small_in.table[1][0] = small_fixed_from_double(in.table[1][0]);
        assert(mixer_tick_dt(&model, &in, dt, &out) == 0);
        assert(small_tick_dt(&small, &small_in, small_fixed_from_double(dt), &small_out) == 0);
        printf("%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g\n", dt, in.level, in.table[1][0], out.hu00f6he,
               out.sums[1], small_fixed_to_double(small_out.hu00f6he), small_fixed_to_double(small_out.sums[1]));
    }
}

int main(void) {
    wrong_calls();
    values_cross();
    faults_are_named();
    ranges_warn();
    buffers_cross();
    a_copy_is_a_saved_state();
    print_trace();
    return 0;
}
