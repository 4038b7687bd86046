/* The benchmark models in C, with no checks. Every state starts as zeroed memory. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

static double limited(double x, double low, double high) {
    x = low > x ? low : x;
    return high < x ? high : x;
}

struct press_inputs { double setpoint; int64_t counts; double position; bool reset; };
struct press_outputs { double force, drive; bool tripped; };

struct press { double force, position, integral; bool tripped, started; };

void press_tick(struct press *restrict s, const struct press_inputs *restrict in, struct press_outputs *restrict out) {
    double force = s->force + 0.25 * ((double)(in->counts - 410) * 0.32 - s->force);
    double speed = s->started ? (in->position - s->position) / 0.001 : 0;
    bool tripped = force > 1000 || in->position > 60 || (s->tripped && !in->reset);
    double error = in->setpoint - force;
    double integral = limited(force > 15 ? s->integral + 1.1 * error * (s->started ? 0.001 : 0) : 0, -80, 80);
    double demand = limited(0.12 * error + integral - 0.5 * speed, -100, 100);
    *s = (struct press){force, in->position, integral, tripped, true};
    *out = (struct press_outputs){force, tripped ? 0 : demand, tripped};
}

#define SECTIONS 16

void filter_tick(double (*restrict z)[2], const double *restrict in, double *restrict out) {
    double x = *in;
#pragma GCC unroll 16
    for (int i = 0; i < SECTIONS; i++) {
        double pole = 0.25 + i / 32.0, a1 = -2 * pole, a2 = pole * pole, b0 = (1 + a1 + a2) / 4;
        double y = b0 * x + z[i][0];
        z[i][0] = 2 * b0 * x - a1 * y + z[i][1];
        z[i][1] = b0 * x - a2 * y;
        x = y;
    }
    *out = x;
}

void attitude_tick(double *restrict angle, const double *restrict in, double *restrict out) {
    const double *gyro = in, *accel = in + 3, dt = 0.002;
    double gravity = sqrt(accel[0] * accel[0] + accel[1] * accel[1] + accel[2] * accel[2]);
    double trust = fabs(gravity - 9.81) < 1.5 ? 0.02 : 0;
    double sine = sin(angle[0]), cosine = cos(angle[0]);
    double turn = (gyro[1] * sine + gyro[2] * cosine) / cos(angle[1]);
    double roll = angle[0] + (gyro[0] + turn * sin(angle[1])) * dt;
    double pitch = angle[1] + (gyro[1] * cosine - gyro[2] * sine) * dt;
    out[0] = angle[0] = roll + trust * (atan2(accel[1], accel[2]) - roll);
    out[1] = angle[1] = limited(pitch + trust * (asin(-accel[0] / gravity) - pitch), -1.5, 1.5);
    out[2] = angle[2] = angle[2] + turn * dt;
}

#define LINKS 1000

struct plant { double position[LINKS + 2], speed[LINKS], heat[LINKS], mass[LINKS], stiffness[LINKS]; bool started; };

void plant_tick(struct plant *restrict s, const double *restrict in, double *restrict out) {
    const double dt = 0.001;
    if (!s->started) {
        s->started = true;
        for (int i = 0; i < LINKS; i++) {
            s->speed[i] = 0.5, s->heat[i] = 20, s->mass[i] = 1.25 + i % 7 / 8.0, s->stiffness[i] = 900 + 10 * (i % 11);
        }
    }
    s->position[0] = *in;
    for (int i = 0; i < LINKS; i++) {
        double pull = s->stiffness[i] * (s->position[i] - 2 * s->position[i + 1] + s->position[i + 2]);
        double drag = 0.05 * s->speed[i];
        s->speed[i] += (pull - drag) / s->mass[i] * dt;
        s->heat[i] += (drag * s->speed[i] - 0.1 * (s->heat[i] - 20)) * dt;
    }
    for (int i = 0; i < LINKS; i++) {
        s->position[i + 1] = limited(s->position[i + 1] + s->speed[i] * dt, -10, 10);
    }
    out[0] = s->position[4];
    out[1] = s->position[LINKS];
}
