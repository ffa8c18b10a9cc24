namespace Sbix.Tests;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    private static readonly string Top = FindTop(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.Combine(Top, relative);

    private static string FindTop(string folder) =>
        File.Exists(Path.Combine(folder, "Sbix.slnx")) ? folder : FindTop(Path.GetDirectoryName(folder)!);
}
