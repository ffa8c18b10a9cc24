using System.CommandLine;
using Sbix.Formats;
using Sbix.Inference;

namespace Sbix.Cli.Commands;

internal sealed class AlignCommand : SbixCommand
{
    private readonly Resources resources = new();
    private readonly Argument<string> input;
    private readonly Option<string> old;
    private readonly Option<string> effort;
    private readonly AlignFlags aligning;
    private readonly SequenceFlags reading;

    public AlignCommand()
        : base(
            "align",
            "Aligns DNA, RNA or protein sequences, and writes them as FASTA.",
            "sbix align genes.fasta -o aligned.fasta"
        )
    {
        input = AddArgument("INPUT", "The sequences; any gaps are ignored. - for standard input.");
        old = AddOption(
            "--to",
            "ALIGNMENT",
            "Add them to this alignment, or to one reference sequence. Its columns stay together."
        );
        effort = AddOption("--effort", "LEVEL", "How far to refine: quick, normal or thorough. [default: normal]");
        aligning = new AlignFlags(this, mayBeAligned: false);
        reading = new SequenceFlags(this);
    }

    protected override void Run(Flags flags, Session session)
    {
        ReadOptions options = aligning.AddTo(reading.ToOptions(flags), flags) with
        {
            AlignEffort = flags.Choice<Effort>(effort),
            AlignTo = flags.Text(old) is { } path ? session.Input(path) : null,
        };
        var alignment = Phylogeny.AlignFile(session.Input(flags.Text(input)), options, session.Context);
        session.WriteResult(stream => Phylogeny.WriteFasta(stream, alignment));
        session.Note(resources.ToString());
    }
}
