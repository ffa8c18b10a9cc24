using Sbix.Cli.Output;
using Sbix.Formats;
using Sbix.Runtime;

namespace Sbix.Cli;

/// <summary>One run of a command: where its result, warnings and remarks go.</summary>
internal sealed class Session : IDisposable
{
    private readonly Terminal terminal;
    private readonly ProgressLine? progress;
    private readonly List<string> warnings = [];
    private readonly List<string> inputs = [];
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
            HowTo = RemedyFlags.Of,
        };
        CheckWritable(outputPath ?? "-");
    }

    public RunContext Context { get; }

    /// <summary>The file given with -o, if any.</summary>
    public string? OutputPath { get; }

    /// <summary>Every warning so far; one that is repeated is given once.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>A file to read, or standard input for "-". No output may replace it.</summary>
    public InputFile Input(string path)
    {
        var input = new InputFile(path, terminal.OpenInput);
        if (input.IsStandardInput && readsStandardInput)
            throw new UsageException("standard input ('-') can stand for only one file");
        readsStandardInput |= input.IsStandardInput;
        if ((input.IsStandardInput ? terminal.InputPath : path) is { } file)
            inputs.Add(file);
        if (input.FindNamesFile() is { } namesFile)
            inputs.Add(namesFile);
        outputs.ForEach(RefuseIfInput);
        return input;
    }

    /// <summary>Fails now, not after a long run, if one of these files cannot be written. Null paths are passed over.</summary>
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

    /// <summary>Writes a file whole or not at all. If it is a pipe and its reader leaves, the writing ends quietly.</summary>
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
        if (warnings.Contains(message))
            return;
        warnings.Add(message);
        Say($"sbix: warning: {message}");
    }

    /// <summary>Warns if the result's file has one of these extensions, which promise something other than <paramref name="format"/>.</summary>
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

    private void RefuseIfInput(string output)
    {
        if (inputs.Exists(input => FileIdentity.AreSame(input, output)))
            throw new UsageException($"the output '{output}' would replace an input; choose another name");
    }

    private void Say(string line)
    {
        progress?.Clear();
        terminal.Say(line);
    }
}
