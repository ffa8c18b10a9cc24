using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// A file or a folder to read. The path "-" stands for standard input, if there is a way to open that.
/// </summary>
public sealed class InputFile(string path, Func<Stream>? openStandardInput = null)
{
    private static readonly string[] CompressedEndings = [".gz", ".bgz", ".zst", ".xz", ".bz2", ".zip"];
    private static readonly string[] SequenceEndings = [".fa", ".fna", ".fasta", ".fas", ".fsa", ".fastq", ".fq"];

    /// <summary>The path, as it was given.</summary>
    public string Path => path;

    /// <summary>What messages call the file.</summary>
    public string Name => IsStandardInput ? "standard input" : Path;

    /// <summary>Whether the bytes come from the stream, not from a file.</summary>
    public bool IsStandardInput => Path == "-" && openStandardInput is not null;

    /// <summary>The file's name without its folder, and without an ending such as .gz.</summary>
    public string UncompressedName => Without(CompressedEndings, System.IO.Path.GetFileName(Name));

    internal bool IsFolder => !IsStandardInput && Directory.Exists(Locate());

    /// <summary>The last extension before any of compression, in lower case.</summary>
    internal string Extension => System.IO.Path.GetExtension(UncompressedName).ToLowerInvariant();

    /// <summary>The name of the genome that the file holds.</summary>
    internal string Stem => Without(SequenceEndings, UncompressedName);

    /// <summary>
    /// The inputs with each folder replaced by its files, in order of name. Indexes, notes and hidden files are left
    /// out.
    /// </summary>
    /// <exception cref="InputException">No file is left.</exception>
    public static IReadOnlyList<InputFile> Expand(IReadOnlyList<InputFile> inputs, RunContext? context = null) =>
        InputSet.DataFiles(inputs, context ?? RunContext.Silent);

    /// <summary>
    /// The other files that reading this one may open: those of a folder, of a PLINK set or of a CLDF word list.
    /// </summary>
    public IReadOnlyList<string> FindRelatedFiles()
    {
        if (IsStandardInput)
            return [];
        bool mayBeCldf = CldfReader.MayBeWhole(this) || Extension == ".csv";
        IEnumerable<string> tables =
            mayBeCldf && CldfReader.FindFolder(this) is { } folder ? CldfReader.TablesIn(folder) : [];
        IEnumerable<string?> beside =
            IsFolder ? [.. FindFiles()]
            : Extension == ".bed" ? [FindBeside(".fam"), FindBeside(".bim")]
            : Extension == ".ped" ? [FindBeside(".map")]
            : Extension == ".tped" ? [FindBeside(".tfam")]
            : [FindNamesFile()];
        return [.. tables, .. beside.OfType<string>()];
    }

    /// <summary>
    /// The file beside this one that holds the names of its taxa, as PLINK's .id file does, if there is one.
    /// </summary>
    internal string? FindNamesFile()
    {
        if (IsStandardInput || Locate() is not { } located)
            return null;
        bool isCompressed = System.IO.Path.GetExtension(located) is ".gz" or ".zst" or ".xz" or ".bz2";
        string bare = isCompressed ? System.IO.Path.ChangeExtension(located, null) : located;
        return Array.Find([located + ".id", bare + ".id"], File.Exists);
    }

    /// <summary>The file with the same name but for its extension, compressed or not.</summary>
    internal string? FindBeside(string extension)
    {
        if (IsStandardInput || Locate() is not { } located)
            return null;
        string other = System.IO.Path.ChangeExtension(Without(CompressedEndings, located), extension);
        return CompressedEndings.Prepend("").Select(ending => other + ending).FirstOrDefault(File.Exists);
    }

    /// <summary>The files in this folder that are not hidden, in order of name.</summary>
    internal string[] FindFiles() => Visible(Directory.EnumerateFiles);

    internal string[] FindFolders() => Visible(Directory.EnumerateDirectories);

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

    private static string Without(string[] endings, string name)
    {
        bool Ends(string ending) =>
            name.Length > ending.Length && name.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
        return Array.Find(endings, Ends) is { } found ? name[..^found.Length] : name;
    }

    private string[] Visible(Func<string, IEnumerable<string>> list)
    {
        try
        {
            IEnumerable<string> names = list(SystemPath.Resolve(Path))
                .Select(entry => System.IO.Path.GetFileName(entry));
            return
            [
                .. names
                    .Where(name => name[0] != '.')
                    .Order(StringComparer.Ordinal)
                    .Select(name => System.IO.Path.Join(Path, name)),
            ];
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(Name, "may not be read; check its permissions");
        }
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
                located,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                0,
                FileOptions.SequentialScan
            );
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(Name, "may not be read; check its permissions");
        }
    }
}
