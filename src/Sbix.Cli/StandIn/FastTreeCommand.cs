using System.Text;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.StandIn;

namespace Sbix.Cli.StandIn;

/// <summary>
/// Runs in FastTree's place. Its command line is not our parser's kind, so it is no <see cref="Commands.SbixCommand"/>.
/// </summary>
internal static class FastTreeCommand
{
    public const string Name = "fasttree";
    public const string Description = "Takes FastTree 2's command line, for pipelines that call FastTree.";

    /// <summary>That whose behaviour is followed. Pipelines read it as the fifth word of the usage line.</summary>
    private const string FollowedVersion = "2.1.11";

    private const string Help = """

        Example: sbix fasttree -nt -gtr aligned.fasta > genes.nwk
        Without a file, the alignment (FASTA or PHYLIP) is read from standard input.

          --install FOLDER      Put FastTree's names in FOLDER, for the front of a pipeline's PATH.
          -nt                   DNA, under Jukes-Cantor. Otherwise protein, under JTT.
          -gtr, -lg, -wag       Another model. -gtrrates (6 numbers) and -gtrfreq (4) fix those of GTR.
          -cat N, -nocat        N classes of gamma rates (4 by default, 32 at most), or one rate.
          -gamma                Gamma rates even with -nocat.
          -nosupport, -boot N   No SH-like support (0 to 1), or N resamplings for it (1000 by default).
          -seed N               The seed of the search and of the resamplings.
          -fastest, -slow       Search less, or more.
          -noml, -mllen         A tree from distances, with their lengths or with those of the likelihood.
          -nome                 With either, keep the topology of -intree or of neighbour joining.
          -intree FILE          Start from this tree. -intree1 uses one tree for all alignments of -n.
          -n N                  Read N PHYLIP alignments, and write a tree for each.
          -constraints FILE     An alignment of 0, 1 and -, whose columns are splits to keep.
          -makematrix           Write the distances. -rawdist leaves them uncorrected.
          -quote                Quote names, and keep their blanks and punctuation.
          -out FILE, -log FILE  Write the tree, or a log with the fitted model, to a file.
          -quiet, -nopr         Only warnings and errors; or only no progress.
          -threads N            By default OMP_NUM_THREADS, or else all cores. It never changes the tree.

        Flags that tune FastTree's own search, such as -spr and -mlacc, are accepted and have no effect.
        """;

    private static string Maker => $"SBiX {typeof(Phylogeny).Assembly.GetName().Version!.ToString(3)}";

    private static string Usage => $"Usage for FastTree version {FollowedVersion} as {Maker} stands in for it:";

    private static string Banner =>
        $"FastTree Version {FollowedVersion} stand-in: this is {Maker}, not FastTree; please cite SBiX";

    public static void Run(string[] args, Terminal terminal)
    {
        switch (args)
        {
            case ["--install", var folder]:
                FastTreeNames.Install(folder, terminal);
                return;
            case ["--install", ..]:
                throw new UsageException("--install takes one folder");
            case [..] when args.Any(word => word is "--help" or "-h" or "-?"):
                terminal.Output.Write(Encoding.UTF8.GetBytes(Explained(Usage)));
                return;
            case [..] when args.Contains("-expert"):
                terminal.Error.Write(
                    Explained($"Detailed usage for FastTree {FollowedVersion} as {Maker} stands in for it:")
                );
                return;
            case [..] when args.Contains("-help"):
                terminal.Error.Write(Explained($"FastTree {FollowedVersion} as {Maker} stands in for it:"));
                return;
            case [] when terminal.IsInputTyped:
                terminal.Error.Write(Explained(Usage));
                return;
        }
        var line = new FastTreeLine(args);

        // A pipeline that asks for the version gives no flag and no input, and reads the first line.
        if (!line.Has("-quiet"))
            terminal.Say(args.Length == 0 ? $"{Usage} see -help; please cite SBiX" : Banner);
        int threads = line.Threads
            ?? ThreadsIn(Environment.GetEnvironmentVariable("OMP_NUM_THREADS"))
            ?? Environment.ProcessorCount;
        using var session = new Session(terminal, line.Text("-out"), threads, line.Has("-quiet"));
        session.CheckWritable(session.OutputPath ?? "-", line.Text("-log"));
        Run(line, session, [$"Command: {string.Join(' ', args.Prepend("FastTree"))}", Banner]);
    }

    private static void Run(FastTreeLine line, Session session, List<string> log)
    {
        var resources = new Resources();
        FastTreeOptions options = line.ToOptions(session) with { Log = line.Has("-log") ? log.Add : null };
        InputFile input = session.Input(line.Input ?? "-");
        RunContext context = session.Context with
        {
            Progress = line.Has("-nopr") ? null : session.Context.Progress,
            Note = session.Context.Note + log.Add,
            Warn = session.Context.Warn + (warning => log.Add($"Warning: {warning}")),
            HowTo = null,
            NameOfOption = option =>
                option == nameof(Inference.InferenceOptions.Constraint) ? "-constraints" : OptionFlags.Of(option),
        };
        if (line.Idle.Any())
            context.Note($"No effect here: {string.Join(' ', line.Idle)}");
        session.WriteResult(stream => Phylogeny.RunAsFastTree(input, stream, options, context));
        if (line.Text("-log") is { } path)
            session.WriteFile(path, stream => stream.Write(Encoding.UTF8.GetBytes(string.Join('\n', log) + '\n')));
        session.Note(resources.ToString());
    }

    private static string Explained(string firstLine) => $"{firstLine}\n{Help}\n".ReplaceLineEndings("\n");

    /// <summary>OpenMP takes a list, of which the first counts here, and passes over anything else.</summary>
    private static int? ThreadsIn(string? variable) => (int?)Flags.NumberIn(variable?.Split(',')[0] ?? "", 1, 4096);
}
