using Sbix.Cli.Output;
using Sbix.Formats;
using Sbix.Runtime;

namespace Sbix.Cli;

/// <summary>One run of a command: where its result, warnings and remarks go.</summary>
internal sealed class Session : IDisposable
{
    /// <summary>For open descriptors, whose files may have no path.</summary>
    private const long AnySize = -2;

    private readonly Terminal terminal;
    private readonly ProgressLine? progress;
    private readonly List<string> warnings = [];
    private readonly HashSet<string> warned = [];

    /// <summary>
    /// By size, as one file has one size. Among thousands of files, few pairs then need a closer look.
    /// </summary>
    private readonly Dictionary<long, List<string>> inputs = [];

    private readonly List<string> outputs = [];
    private bool readsStandardInput;
    private bool quiet;

    public Session(Terminal terminal, string? outputPath, int threads, bool quiet)
    {
        this.terminal = terminal;
        this.quiet = quiet;
        OutputPath = outputPath;
        progress = quiet ? null : new ProgressLine(terminal.Error, terminal.ShowsProgress, TimeProvider.System);
        Context = new RunContext
        {
            Threads = threads,
            Cancellation = terminal.Cancellation,
            Warn = Warn,
            Note = Note,
            Progress = progress,
            HowTo = remedy => RemedyFlags.Of(remedy, terminal.Arguments),
            NameOfOption = OptionFlags.Of,
        };
    }

    public RunContext Context { get; }

    /// <summary>The file given with -o, if any.</summary>
    public string? OutputPath { get; }

    /// <summary>Every warning so far; one that is repeated is given once.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>A file or folder to read, or standard input for "-". No output may replace it.</summary>
    public InputFile Input(string path)
    {
        var input = new InputFile(path, terminal.OpenInput);
        if (input.IsStandardInput && readsStandardInput)
            throw new UsageException("standard input ('-') can stand for only one file");
        readsStandardInput |= input.IsStandardInput;
        if ((input.IsStandardInput ? terminal.InputPath : path) is { } file)
            AddInput(file);
        foreach (string related in input.FindRelatedFiles())
            AddInput(related);
        return input;
    }

    /// <summary>Throws if writing this file would destroy an input.</summary>
    public void RefuseIfInput(string output)
    {
        IEnumerable<string> candidates = inputs
            .GetValueOrDefault(SizeOf(output), [])
            .Concat(inputs.GetValueOrDefault(AnySize, []));
        if (candidates.Any(input => FileIdentity.AreSame(input, output)))
            throw WouldReplace(output);
    }

    /// <summary>
    /// Fails now, not after a long run, if one of these files cannot be written. Null paths are passed over.
    /// </summary>
    public void CheckWritable(params string?[] paths)
    {
        foreach (string? path in paths)
        {
            if (path is null)
                continue;
            if (!IsStandardOutput(path))
                OutputFile.CheckWritable(path);
            if ((IsStandardOutput(path) ? terminal.OutputPath : path) is { } file)
                AddOutput(file);
        }
    }

    /// <summary>Writes the result, to the file of -o or to standard output. The stream is not buffered.</summary>
    public void WriteResult(Action<Stream> write) => WriteFile(OutputPath ?? "-", write);

    /// <summary>
    /// Writes a file whole or not at all. If it is a pipe and its reader leaves, the writing ends quietly.
    /// </summary>
    public void WriteFile(string path, Action<Stream> write)
    {
        try
        {
            if (IsStandardOutput(path))
            {
                progress?.Clear();
                write(new GuardedOutput(terminal.Output, "standard output", terminal.Cancellation));
                return;
            }
            RefuseIfInput(path);
            OutputFile.Write(path, write, terminal.Cancellation);
        }
        catch (IOException error) when (GuardedOutput.IsClosedPipe(error))
        {
            quiet = true;
        }
    }

    public void Warn(string message)
    {
        if (!warned.Add(message))
            return;
        warnings.Add(message);
        Say($"sbix: warning: {message}");
    }

    /// <summary>An error after which the run goes on.</summary>
    public void ReportError(string message) => Say($"sbix: error: {message}");

    /// <summary>
    /// Warns if the result's file has one of these extensions, which promise something other than
    /// <paramref name="format"/>.
    /// </summary>
    public void WarnIfNamedLike(string format, string remedy, params string[] extensions)
    {
        string name = OutputCompression.InnerName(OutputPath ?? "");
        if (Array.Exists(extensions, extension => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase)))
            Warn($"{OutputPath}: this file gets {format}, whatever its name; {remedy}");
    }

    /// <summary>A line of the run summary, which --quiet leaves out.</summary>
    public void Note(string message)
    {
        if (!quiet)
            Say(message);
    }

    public void Note(IEnumerable<(string Name, string Value)> settings)
    {
        foreach (var (name, value) in settings)
            Note($"{name}: {value}");
    }

    public void Dispose() => progress?.Clear();

    private static UsageException WouldReplace(string output) =>
        new($"the output '{output}' would replace an input; choose another name");

    /// <summary>The size of the file that a path leads to, or -1 if it leads to none.</summary>
    private static long SizeOf(string path)
    {
        try
        {
            return path.Length > 0 && new FileInfo(SystemPath.Resolve(path)) is { Exists: true } file
                ? file.Length
                : -1;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return -1;
        }
    }

    private static bool IsStandardOutput(string path) => path is "-" or "/dev/stdout";

    /// <summary>Open descriptors are appended to, so two of them may share a file.</summary>
    private static bool Collide(string one, string other) =>
        !(OutputFile.IsDevice(one) && OutputFile.IsDevice(other)) && FileIdentity.AreSame(one, other);

    private void AddOutput(string path)
    {
        RefuseIfInput(path);
        if (outputs.Exists(other => Collide(other, path)))
            throw new UsageException($"two outputs would go to '{path}'; give each its own file");
        outputs.Add(path);
    }

    private void AddInput(string path)
    {
        long size = OutputFile.IsDevice(path is "" ? "." : path) ? AnySize : SizeOf(path);
        inputs.TryAdd(size, []);
        inputs[size].Add(path);
        if (outputs.Find(output => FileIdentity.AreSame(path, output)) is { } replaced)
            throw WouldReplace(replaced);
    }

    private void Say(string line)
    {
        progress?.Clear();
        terminal.Say(line);
    }
}
