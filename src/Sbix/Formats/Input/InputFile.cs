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

    /// <summary>The bytes as they are stored.</summary>
    internal Stream Open(CancellationToken cancellation)
    {
        if (IsStandardInput)
            return new InterruptibleStream(openStandardInput!, cancellation);
        if (Directory.Exists(Path))
            throw new InputException(Name, "is a folder; name a file in it");
        if (!File.Exists(Path))
            throw new InputException(Name, "no such file; check the path");

        // Pipes and devices have no length, and opening or reading one may block.
        var file = new FileInfo(Path);
        return file.Length > 0 && !Path.StartsWith("/dev/", StringComparison.Ordinal)
            ? OpenFile()
            : new InterruptibleStream(OpenFile, cancellation);
    }

    private FileStream OpenFile()
    {
        try
        {
            return new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.SequentialScan);
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(Name, "may not be read; check its permissions");
        }
    }
}
