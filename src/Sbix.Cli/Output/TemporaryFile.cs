namespace Sbix.Cli.Output;

/// <summary>
/// The name of a file that is being written beside its target. Disposing of it removes what is left under that name.
/// </summary>
internal sealed class TemporaryFile : IDisposable
{
    private static readonly List<string> Unfinished = [];

    public TemporaryFile(string target)
    {
        FullName = Path.Join(
            Path.GetDirectoryName(target),
            $".sbix-{Environment.ProcessId}-{Random.Shared.Next():x}.tmp"
        );
        lock (Unfinished)
            Unfinished.Add(FullName);
    }

    public string FullName { get; }

    /// <summary>For a process that has to end without unwinding.</summary>
    public static void RemoveAll()
    {
        lock (Unfinished)
            Unfinished.ForEach(Remove);
    }

    public void Dispose()
    {
        Remove(FullName);
        lock (Unfinished)
            Unfinished.Remove(FullName);
    }

    private static void Remove(string path)
    {
        if (File.Exists(path))
            File.Delete(path);
    }
}
