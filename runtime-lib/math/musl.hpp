// What we take from musl's libc.a. The build renames it, so that it can lie beside another libc.
#pragma once

extern "C" {

long double atlas_musl_sinl(long double x);
long double atlas_musl_cosl(long double x);
double atlas_musl_fmod(double dividend, double divisor);
double atlas_musl_pow(double base, double exponent);
float atlas_musl_powf(float base, float exponent);
}
