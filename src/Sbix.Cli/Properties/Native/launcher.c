// The entry point of the native executable. It is compiled for any x86-64, so that it can tell an old processor so.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int avx2_main(int count, char **arguments);
int avx512_main(int count, char **arguments);

// One copy of the drawing library serves both copies of the program; see PackedSkia.cs.
__asm__(".pushsection .rodata\nskia_start: .incbin \"skia.gz\"\nskia_end:\n.popsection");
extern const char skia_start[] __attribute__((visibility("hidden"))), skia_end[] __attribute__((visibility("hidden")));

const char *packed_skia(long *length)
{
    *length = skia_end - skia_start;
    return skia_start;
}

// These tests also ask whether the operating system saves the wide registers.
static int has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
}

static int has_avx512(void)
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd")
        && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
}

// The switches are those of the JIT, so that one test serves both builds.
static int is_switched_off(const char *variable)
{
    const char *value = getenv(variable);
    return value && strcmp(value, "0") == 0;
}

int main(int count, char **arguments)
{
    if (!has_avx2() || is_switched_off("DOTNET_EnableAVX2")) {
        fputs("sbix: error: this processor is too old for this executable, which needs AVX2; "
              "install sbix as a .NET tool, which runs on any processor\n", stderr);
        return 1;
    }
    return has_avx512() && !is_switched_off("DOTNET_EnableAVX512") ? avx512_main(count, arguments) : avx2_main(count, arguments);
}
