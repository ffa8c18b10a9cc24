// The entry point of the native executable. It is compiled for any x86-64, so that it can tell an old processor so.

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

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

// Below these limits the runtime cannot start, and ends without a word.
enum { LEAST_ADDRESS_SPACE = 200 << 20, LEAST_DATA = 48 << 20 };

static rlim_t limit_of(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

int main(int count, char **arguments)
{
    if (limit_of(RLIMIT_AS) < LEAST_ADDRESS_SPACE || limit_of(RLIMIT_DATA) < LEAST_DATA) {
        fputs("sbix: error: the limit on memory is too low to start; allow at least 200 MB (ulimit -v, ulimit -d)\n", stderr);
        return 1;
    }
    // Each further arena would take 64 MB of the address space.
    if (limit_of(RLIMIT_AS) != RLIM_INFINITY)
        mallopt(M_ARENA_MAX, 1);
    if (!has_avx2() || is_switched_off("DOTNET_EnableAVX2")) {
        fputs("sbix: error: this processor is too old for this executable, which needs AVX2; "
              "install sbix as a .NET tool, which runs on any processor\n", stderr);
        return 1;
    }
    return has_avx512() && !is_switched_off("DOTNET_EnableAVX512") ? avx512_main(count, arguments) : avx2_main(count, arguments);
}
