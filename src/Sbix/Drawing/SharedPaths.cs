namespace Sbix.Drawing;

/// <summary>
/// A page gets shared, so it calls files by their names, and tells nothing of the folders that they were in.
/// </summary>
internal static class SharedPaths
{
    public static ReportContent WithoutFolders(ReportContent content)
    {
        string[] lines =
        [
            content.Tree.Source,
            .. content.Settings.Select(setting => setting.Value),
            .. content.Warnings,
        ];
        string[] paths =
        [
            .. lines
                .SelectMany(LeadingFiles)
                .Append(content.Tree.Source)
                .Where(path => Path.GetFileName(path).Length > 0)
                .Distinct()
                .OrderByDescending(path => path.Length),
        ];
        string Shortened(string line) =>
            paths.Aggregate(line, (text, path) => text.Replace(path, Path.GetFileName(path), StringComparison.Ordinal));
        return content with
        {
            Settings = [.. content.Settings.Select(setting => (setting.Name, Shortened(setting.Value)))],
            Warnings = [.. content.Warnings.Select(Shortened)],
        };
    }

    /// <summary>
    /// A line about a file begins with its path and a colon. Taxa have slashes too, so only a file that exists counts.
    /// </summary>
    private static IEnumerable<string> LeadingFiles(string line)
    {
        string[] pieces = line.Split(": ");
        return Enumerable
            .Range(1, pieces.Length)
            .Select(count => string.Join(": ", pieces[..count]))
            .Where(File.Exists);
    }
}
