using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>
/// The files that make one data set. The first is open already, as its content says how all are read.
/// None is opened twice, so pipes can be among them.
/// </summary>
internal sealed record InputSet(
    IReadOnlyList<InputFile> Files,
    RecognisedFile First,
    string Name,
    ReadOptions Options,
    RunContext Context
)
{
    /// <summary>Indexes, notes, and the parts of a PLINK set that are read through its .bed or .ped.</summary>
    private static readonly string[] SideExtensions =
    [
        ".fai",
        ".gzi",
        ".tbi",
        ".csi",
        ".bim",
        ".fam",
        ".tfam",
        ".map",
        ".nosex",
        ".log",
        ".md",
        ".md5",
    ];

    /// <summary>
    /// The inputs, with each folder replaced by its files, and without files that only accompany data.
    /// </summary>
    public static List<InputFile> DataFiles(IReadOnlyList<InputFile> inputs, RunContext context)
    {
        if (inputs is [{ IsFolder: false } only])
            return [only];
        List<InputFile> files = [.. inputs.SelectMany(input => input.IsFolder ? FilesIn(input, context) : [input])];
        if (files.Find(IsSideFile) is { } side)
        {
            int count = files.RemoveAll(IsSideFile);
            context.Note(
                Invariant($"{side.Name}: files like this one, {count:N0} in all, are taken to accompany the data")
            );
        }
        HashSet<string> paths = [];
        if (files.Find(file => !paths.Add(file.Path)) is { } repeated)
            throw new InputException(repeated.Name, "is given twice; give each file once");
        return files.Count > 0
            ? files
            : throw new InputException(inputs[0].Name, "holds no data files; check the path");
    }

    public static string NameOf(IReadOnlyList<InputFile> inputs, List<InputFile> files) =>
        files is [var only] ? only.Name
        : inputs is [var folder] ? Path.TrimEndingDirectorySeparator(folder.Name)
        : Invariant($"{files[0].Name} and {files.Count - 1:N0} more");

    /// <summary>Opens a file, checks that it <paramref name="belongs"/> with the first, and reads it.</summary>
    public T Read<T>(
        int index,
        Predicate<RecognisedFile> belongs,
        Func<RecognisedFile, T> read,
        RunContext? context = null
    )
    {
        Context.Cancellation.ThrowIfCancellationRequested();
        if (index == 0)
            return read(First);

        // Only the lines of genotypes are shared out among threads.
        int blockSize = First.Format.Kind == DataKind.Genotypes ? LineReader.BlockSize : LineReader.SmallBlockSize;
        using var file = new RecognisedFile(Files[index], Options, context ?? Context, blockSize);
        if (belongs(file))
            return read(file);
        string both = $"holds {file.Format.Description}, but {First.File.Name} holds {First.Format.Description}";
        throw new InputException(file.File.Name, $"{both}; give files of one kind");
    }

    private static bool IsSideFile(InputFile file) =>
        SideExtensions.Contains(file.Extension)
        || Path.GetFileNameWithoutExtension(file.Path).ToUpperInvariant() is "README" or "LICENSE";

    private static IEnumerable<InputFile> FilesIn(InputFile folder, RunContext context)
    {
        if (folder.FindFolders() is [var inner, ..])
            context.Warn(
                $"{folder.Name}: the folders in it, such as {TaxonNames.Show(Path.GetFileName(inner))}, are not read"
            );
        return folder.FindFiles().Select(path => new InputFile(path));
    }
}
