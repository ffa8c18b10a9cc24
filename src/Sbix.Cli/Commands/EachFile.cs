using System.Runtime.ExceptionServices;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Cli.Commands;

/// <summary>
/// Builds a tree for each of many files, which share the cores. A bad file is reported, and the rest go on.
/// Trees and messages come out in the order of the files, whatever the threads do.
/// </summary>
internal sealed class EachFile(Session session, TreeFormat format)
{
    /// <summary>Enough files for each thread that few wait at the end of a batch.</summary>
    private const int FilesPerThread = 32;

    public void Run(string[] paths, Func<InputFile, RunContext, IEnumerable<Tree>> treesOf)
    {
        string folder = session.OutputPath is { } path and not "-"
            ? path
            : throw new UsageException("--each needs a folder for the trees: -o FOLDER");
        if (paths.Contains("-"))
            throw new UsageException("--each names each tree after its file, so it cannot read standard input");
        IReadOnlyList<InputFile> files = InputFile.Expand([.. paths.Select(session.Input)], session.Context);
        string[] outputs = OutputsOf(files, folder);
        Directory.CreateDirectory(SystemPath.Resolve(folder));
        session.CheckWritable(outputs[0]);

        int failures = 0,
            batchLength = FilesPerThread * session.Context.Threads;
        for (int start = 0; start < files.Count; start += batchLength)
        {
            session.Context.Progress?.Report(new RunProgress("files", (double)start / files.Count));
            foreach (var (index, outcome) in Build([.. files.Skip(start).Take(batchLength)], treesOf).Index())
            {
                outcome.Warnings.ForEach(session.Warn);
                if (outcome.Error is { } error)
                    session.ReportError(error);
                else
                    session.WriteFile(outputs[start + index], stream =>
                        Phylogeny.WriteTrees(stream, outcome.Trees, format)
                    );
                failures += outcome.Error is null ? 0 : 1;
            }
        }
        session.Note(Invariant($"Wrote {files.Count - failures:N0} tree files to {folder}"));
        if (failures > 0)
        {
            throw new InputException(
                folder,
                Invariant($"{failures:N0} of the {files.Count:N0} files gave no tree; see the errors above")
            );
        }
    }

    private static Outcome Attempt(
        InputFile file,
        Func<InputFile, RunContext, IEnumerable<Tree>> treesOf,
        RunContext context
    )
    {
        List<string> warnings = [];
        try
        {
            return new Outcome([.. treesOf(file, context with { Warn = warnings.Add })], warnings, null);
        }
        catch (InputException error)
        {
            string message = RemedyFlags.MessageOf(error);
            bool namesFile = message.StartsWith(file.Name, StringComparison.Ordinal);
            return new Outcome([], warnings, namesFile ? message : $"{file.Name}: {message}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return new Outcome([], warnings, $"{file.Name}: {error.Message}");
        }
    }

    private string[] OutputsOf(IReadOnlyList<InputFile> files, string folder)
    {
        // Names that differ only in case are one file on some systems.
        Dictionary<string, InputFile> sources = new(StringComparer.OrdinalIgnoreCase);
        string OutputOf(InputFile file)
        {
            string name =
                Path.GetFileNameWithoutExtension(file.UncompressedName)
                + (format == TreeFormat.Nexus ? ".nex" : ".nwk");
            return sources.TryAdd(name, file)
                ? Path.Join(folder, name)
                : throw new UsageException(
                    $"the trees of '{sources[name].Name}' and '{file.Name}' would both go to '{name}'; rename one"
                );
        }
        string[] outputs = [.. files.Select(OutputOf)];
        Array.ForEach(outputs, session.RefuseIfInput);
        return outputs;
    }

    private Outcome[] Build(InputFile[] files, Func<InputFile, RunContext, IEnumerable<Tree>> treesOf)
    {
        int workers = Math.Min(session.Context.Threads, files.Length),
            taken = -1;
        RunContext context = session.Context with
        {
            Threads = session.Context.Threads / workers,
            Note = static _ => { },
            Progress = null,
        };
        var outcomes = new Outcome[files.Length];
        ExceptionDispatchInfo? failure = null;
        void Work()
        {
            try
            {
                for (int index; failure is null && (index = Interlocked.Increment(ref taken)) < files.Length; )
                    outcomes[index] = Attempt(files[index], treesOf, context);
            }
            catch (Exception error)
            {
                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }

        Task[] helpers = [.. Enumerable.Range(1, workers - 1).Select(_ => Task.Run(Work))];
        Work();
        Task.WaitAll(helpers);
        failure?.Throw();
        return outcomes;
    }

    private sealed record Outcome(List<Tree> Trees, List<string> Warnings, string? Error);
}
