namespace Sbix.Formats;

/// <summary>The sizes past which input is refused. docs/formats.md lists them.</summary>
internal static class Limits
{
    public const int Taxa = 100_000_000;
    public const int Sites = 1_000_000_000;
    public const int LengthToAlign = 250_000;
    public const int SequencesToAlign = 1_000_000;
    public const int NameLength = 10_000;
    public const int LineBytes = 2_000_000_000;
    public const int TableColumns = 1_000_000;
    public const int TreeDepth = 10_000_000;
    public const long DecompressedBytes = 500_000_000_000;
    public const long WorkbookBytes = 2_000_000_000;

    public static string Exceeded(string what, long limit) =>
        FormattableString.Invariant($"{what} is past the limit of {limit:N0}");
}
