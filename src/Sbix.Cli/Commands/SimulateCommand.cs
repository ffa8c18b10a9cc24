using System.CommandLine;
using Sbix.Simulation;

namespace Sbix.Cli.Commands;

internal sealed class SimulateCommand : SbixCommand
{
    private const int MostTaxa = 100_000_000;
    private const int MostSites = 1_000_000_000;

    private readonly Option<string> taxa,
        sites,
        rate,
        model,
        transitions,
        transfer,
        transferLength,
        gamma,
        shape,
        fragments,
        indels,
        along,
        tree,
        seed;

    public SimulateCommand()
        : base(
            "simulate",
            "Evolves sequences with the paper's generator, and writes them as FASTA.",
            "sbix simulate --taxa 60 --sites 1000 --rate 0.05 --model k80 --tree true.nwk -o sim.fasta"
        )
    {
        taxa = AddOption("--taxa", "N", "The number of sequences.");
        sites = AddOption("--sites", "L", "Their length.");
        rate = AddOption("--rate", "R", "Mean mutations per site per branch; with --along, a factor on its lengths.");
        tree = AddOption("--tree", "FILE", "Write the true tree here.");
        model = AddOption("--model", "NAME", "binary, k80, gtr (DNA) or lg (protein). [default: binary]");
        transitions = AddOption(
            "--transition-share",
            "P",
            "The share of k80 mutations that are transitions. [default: 0.4]"
        );
        transfer = AddOption(
            "--transfer",
            "T",
            "The chance of a horizontal transfer before each division. [default: 0]"
        );
        transferLength = AddOption(
            "--transfer-length",
            "RULE",
            "fixed (a quarter) or random (up to a quarter). [default: fixed for binary, random for k80]"
        );
        gamma = AddOption("--gamma", "SHAPE", "Give the sites gamma-distributed rates.");
        shape = AddOption(
            "--shape",
            "NAME",
            "paper (shallow, near a clock) or deep (unbalanced and far from a clock, like a gene family). "
                + "[default: paper]"
        );
        fragments = AddOption(
            "--fragments",
            "SHARE",
            "Cut this share of the sequences down to fragments. [default: 0]"
        );
        indels = AddOption(
            "--indels",
            "R",
            "Insertions and deletions for each substitution; the output is the true alignment. [default: 0]"
        );
        along = AddOption("--along", "FILE", "Evolve along this tree instead of growing one.");
        seed = AddSeed();
    }

    protected override void Run(Flags flags, Session session)
    {
        SimulationSettings settings = Settings(flags, session);
        session.CheckWritable(flags.Text(tree));
        SimulatedData data = Phylogeny.Simulate(settings, session.Context);
        if (flags.Text(tree) is { } path)
            session.WriteFile(path, stream => Phylogeny.WriteTrees(stream, [data.Tree]));
        session.WriteResult(stream => Phylogeny.WriteFasta(stream, data.Alignment));
    }

    private static UsageException Required(Option option) => new($"{option.Name} is required");

    private SimulationSettings Settings(Flags flags, Session session)
    {
        bool followsTree = flags.IsSet(along);
        if (followsTree && (flags.IsSet(taxa) || flags.IsSet(transfer)))
            throw new UsageException(
                "--along fixes the taxa and their history, so it takes neither --taxa nor --transfer"
            );
        var settings = new SimulationSettings(
            followsTree ? 0 : flags.Integer(taxa, 2, MostTaxa) ?? throw Required(taxa),
            flags.Integer(sites, 1, MostSites) ?? throw Required(sites),
            flags.Number(rate, 0) ?? (followsTree ? 1 : throw Required(rate)),
            flags.Choice<SequenceModel>(model) ?? SequenceModel.Binary
        )
        {
            Transfer = flags.Number(transfer, 0, 1) ?? 0,
            TransferLength = flags.Choice<TransferLength>(transferLength),
            Gamma = flags.Number(gamma, 0.01, 1000),
            Shape = flags.Choice<TreeShape>(shape) ?? default,
            Fragments = flags.Number(fragments, 0, 1) ?? 0,
            Indels = flags.Number(indels, 0, 1) ?? 0,
            Seed = flags.Seed(seed) ?? 1,
        };
        if (settings.Shape == TreeShape.Deep && (followsTree || settings.Transfer > 0))
            throw new UsageException("--shape deep takes neither --along nor --transfer");
        if (settings is { Indels: > 0, Transfer: > 0 })
            throw new UsageException("--indels takes no --transfer");
        if (flags.IsSet(transitions) && settings.Model != SequenceModel.K80)
            throw new UsageException("--transition-share needs --model k80");
        return settings with
        {
            TransitionShare = flags.Number(transitions, 0, 1) ?? settings.TransitionShare,
            Along = followsTree ? TreeFiles.ReadOne(flags.Text(along)!, session) : null,
        };
    }
}
