namespace Sbix.Formats;

/// <summary>A file to read. The path "-" stands for standard input, if there is a way to open that.</summary>
public sealed class InputFile(string path, Func<Stream>? openStandardInput = null)
{
    /// <summary>The path, as it was given.</summary>
    public string Path => path;

    /// <summary>What messages call the file.</summary>
    public string Name => IsStandardInput ? "standard input" : Path;

    /// <summary>Whether the bytes come from the stream, not from a file.</summary>
    public bool IsStandardInput => Path == "-" && openStandardInput is not null;

    /// <summary>The file beside this one that holds the names of its taxa, as PLINK's .id file does, if there is one.</summary>
    public string? FindNamesFile()
    {
        if (IsStandardInput || Locate() is not { } located)
            return null;
        bool isCompressed = System.IO.Path.GetExtension(located) is ".gz" or ".zst" or ".xz" or ".bz2";
        string bare = isCompressed ? System.IO.Path.ChangeExtension(located, null) : located;
        return Array.Find([located + ".id", bare + ".id"], File.Exists);
    }

    /// <summary>The bytes as they are stored.</summary>
    internal Stream Open(CancellationToken cancellation)
    {
        if (IsStandardInput)
            return new InterruptibleStream(openStandardInput!, cancellation);
        string? located = Locate();
        if (Directory.Exists(located))
            throw new InputException(Name, "is a folder; name a file in it");
        if (!File.Exists(located))
            throw new InputException(Name, "no such file; check the path");

        // Pipes and devices have no length, and opening or reading one may block.
        var file = new FileInfo(located);
        return file.Length > 0 && !located.StartsWith("/dev/", StringComparison.Ordinal)
            ? OpenFile(located)
            : new InterruptibleStream(() => OpenFile(located), cancellation);
    }

    /// <summary>Null if the path leads nowhere.</summary>
    private string? Locate()
    {
        try
        {
            return SystemPath.ForOpening(Path);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private FileStream OpenFile(string located)
    {
        try
        {
            return new FileStream(
                located, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.SequentialScan);
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(Name, "may not be read; check its permissions");
        }
    }
}
