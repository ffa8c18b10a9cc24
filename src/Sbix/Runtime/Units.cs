using static System.FormattableString;

namespace Sbix.Runtime;

/// <summary>Amounts in words. The command compiles this file too, so that both speak alike.</summary>
internal static class Units
{
    /// <summary>A rough duration, in the unit that people would use for it.</summary>
    public static string Duration(double seconds) =>
        seconds switch
        {
            < 100 => Invariant($"{Math.Ceiling(seconds):0} s"),
            < 6000 => Invariant($"{seconds / 60:0} min"),
            < 172_800 => Invariant($"{seconds / 3600:0} h"),
            < 63_000_000 => Invariant($"{seconds / 86_400:0} days"),
            _ => Invariant($"{seconds / 31_557_600:N0} years"),
        };

    public static string Memory(double bytes) =>
        bytes >= 1e9 ? Invariant($"{bytes / 1e9:N1} GB") : Invariant($"{bytes / 1e6:0} MB");
}
