using System.CommandLine;
using Sbix.Formats;
using Sbix.Inference;

namespace Sbix.Cli.Commands;

internal sealed class InferCommand : SbixCommand
{
    private readonly Resources resources = new();
    private readonly Argument<string[]> input;
    private readonly Option<bool> each;
    private readonly SearchFlags search;
    private readonly ModelFlags model;
    private readonly PartitionFlags partitions;
    private readonly BootstrapFlags bootstrap;
    private readonly RootingFlags rooting;
    private readonly RunReports reports;
    private readonly InputFlags reading;
    private readonly SavedAlignment saved;
    private readonly TreeOutputFlags output;

    public InferCommand()
        : base(
            "infer",
            "Builds a tree from sequences, a matrix, genomes, genotypes, alleles, characters, "
                + "word lists or gene trees.",
            "sbix infer genes.fasta --bootstrap 100 --midpoint -o genes.nwk"
        )
    {
        input = AddInputs(
            "Sequences, aligned or not, a matrix, or another kind of data: one file, several, or a folder; "
                + "- for standard input."
        );
        each = AddSwitch(
            "--each",
            "Build a tree for each file, into the folder of -o. A bad file does not stop the rest."
        );
        search = new SearchFlags(this);
        model = new ModelFlags(this);
        partitions = new PartitionFlags(this);
        bootstrap = new BootstrapFlags(this);
        rooting = new RootingFlags(this);
        reports = new RunReports(this);
        reading = new InputFlags(this);
        saved = new SavedAlignment(this);
        output = new TreeOutputFlags(this);
    }

    internal static Dataset Only(IEnumerable<Dataset> datasets, string flag)
    {
        Dataset[] found = [.. datasets.Take(2)];
        return found.Length == 1
            ? found[0]
            : throw new InputException(
                found[0].Source,
                $"holds several data sets, but {flag} takes one; split the file"
            );
    }

    protected override bool WritesFolder(Flags flags) => flags.IsSet(each);

    protected override void Run(Flags flags, Session session)
    {
        rooting.Check(flags);
        output.Check(flags, session);
        InferenceOptions options = bootstrap.AddTo(model.ToOptions(flags, session), flags);
        var range = bootstrap.Range(flags);
        if (flags.IsSet(each))
        {
            RunEach(options, flags, session);
            return;
        }

        bool labelsOrReports = reports.IsSet(flags) || rooting.IsSet(flags) || options.Margins;
        if (range is not null && (labelsOrReports || bootstrap.SavePath(flags) is not null))
            throw new UsageException(
                "--replicate-range prints replicate trees only, so it takes no report, summary, root, "
                    + "margins or replicate file"
            );

        InputFile[] files = [.. flags.Texts(input).Select(session.Input)];
        options = search.AddTo(options, flags, session) with { ConsumesMatrix = true };
        IEnumerable<Dataset> datasets = Phylogeny.ReadTogether(files, ReadOptionsFor(options, flags), session.Context);
        InputFile? partitionFile = partitions.File(flags, session);
        InferenceOptions OptionsFor(Dataset data) =>
            PartitionFlags.AddTo(options, partitionFile, data, session.Context);
        session.CheckWritable(bootstrap.SavePath(flags));
        options = reports.AddTo(options, flags, session);
        datasets = saved.Keep(datasets, flags, session);

        if (range is var (first, last))
        {
            Dataset data = Only(datasets, "--replicate-range");
            output.Write(Phylogeny.Replicates(data, first, last, OptionsFor(data), session.Context), flags, session);
        }
        else
        {
            if (options.Report || bootstrap.SavePath(flags) is not null)
                datasets = [Only(datasets, options.Report ? "--report" : "--save-replicates")];

            // Nothing is printed until every data set has given its tree.
            List<InferenceResult> results = [.. datasets.Select(data => Infer(data, OptionsFor(data), flags, session))];
            output.Write(results.Select(result => result.Tree), flags, session);
            reports.Write(results, flags, session, resources);
        }
        session.Note(resources.ToString());
    }

    private ReadOptions ReadOptionsFor(InferenceOptions options, Flags flags) =>
        reading.ToOptions(flags, options.Model) with
        {
            AlignEffort = options.Effort,
        };

    private void RunEach(InferenceOptions options, Flags flags, Session session)
    {
        bool writesReplicates = bootstrap.Range(flags) is not null || bootstrap.SavePath(flags) is not null;
        if (
            reports.IsSet(flags)
            || saved.IsSet(flags)
            || writesReplicates
            || partitions.File(flags, session) is not null
        )
            throw new UsageException(
                "--each writes only trees, so it takes no report, summary, replicate file or range, "
                    + "saved alignment or partitions"
            );
        options = search.AddTo(options, flags, session) with { ConsumesMatrix = true };
        ReadOptions readOptions = ReadOptionsFor(options, flags);
        new EachFile(session, output.FormatOf(flags)).Run(flags.Texts(input), (file, context) =>
            Phylogeny
                .ReadEach(file, readOptions, context)
                .Select(data =>
                    Phylogeny.Infer(data, options with { Root = rooting.Place(data.Names, flags) }, context).Tree
                )
        );
        session.Note(resources.ToString());
    }

    private InferenceResult Infer(Dataset data, InferenceOptions options, Flags flags, Session session)
    {
        reports.Check(data);
        options = options with { Root = rooting.Place(data.Names, flags) };
        InferenceResult? result = null;
        if (bootstrap.SavePath(flags) is { } path)
        {
            session.WriteFile(path, stream =>
                result = Phylogeny.Infer(
                    data,
                    options with
                    {
                        OnReplicate = replicate => Phylogeny.WriteTrees(stream, [replicate]),
                    },
                    session.Context
                )
            );
        }
        result ??= Phylogeny.Infer(data, options, session.Context);
        session.Note(result.Settings);
        return result;
    }
}
