namespace Sbix.Formats;

/// <summary>
/// Follows paths as the operating system does. .NET shortens <c>folder/..</c> as text, and so reaches another file
/// than the system if the folder is a symbolic link.
/// </summary>
public static class SystemPath
{
    private const int MostLinks = 40;

    /// <summary>
    /// The full path that <paramref name="path"/> leads to, with no link left in it. The file need not exist.
    /// </summary>
    /// <exception cref="IOException">
    /// The links form a loop, or <c>..</c> follows something that is no folder.
    /// </exception>
    public static string Resolve(string path)
    {
        // Windows itself shortens paths as text.
        string full =
            OperatingSystem.IsWindows() ? Path.GetFullPath(path)
            : Path.IsPathRooted(path) ? path
            : Path.Join(Directory.GetCurrentDirectory(), path);
        var steps = new Stack<string>();
        string reached = Follow(full, "", steps);
        for (int links = 0; steps.TryPop(out string? step); )
        {
            if (step == "..")
                reached = Parent(reached);
            else if (new FileInfo(Path.Join(reached, step)).LinkTarget is not { } target)
                reached = Path.Join(reached, step);
            else if (++links <= MostLinks)
                reached = Follow(target, reached, steps);
            else
                throw new IOException("its symbolic links form a loop");
        }
        return reached;
    }

    /// <summary>
    /// A path by which .NET opens what the system would. Its last step stays, as the link to a pipe names no file.
    /// </summary>
    /// <exception cref="IOException">As for <see cref="Resolve"/>.</exception>
    public static string ForOpening(string path) =>
        Path.GetDirectoryName(path) is { } folder && folder.Contains("..", StringComparison.Ordinal)
            ? Path.Join(Resolve(folder), Path.GetFileName(path))
            : path;

    /// <summary>
    /// Puts the steps of a path before those that are waiting, and returns the folder that they start from.
    /// </summary>
    private static string Follow(string path, string folder, Stack<string> steps)
    {
        string root = Path.GetPathRoot(path) ?? "";
        string[] parts = path[root.Length..].Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar]);
        for (int i = parts.Length - 1; i >= 0; i--)
        {
            if (parts[i] is not ("" or "."))
                steps.Push(parts[i]);
        }
        return root.Length > 0 ? root : folder;
    }

    private static string Parent(string folder) =>
        Directory.Exists(folder) ? Path.GetDirectoryName(folder) ?? folder : throw new DirectoryNotFoundException();
}
