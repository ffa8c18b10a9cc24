using System.CommandLine;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Results;

namespace Sbix.Cli.Commands;

internal sealed class DistCommand : SbixCommand
{
    private readonly Resources resources = new();
    private readonly Argument<string[]> input;
    private readonly ModelFlags model;
    private readonly Option<string> format;
    private readonly InputFlags reading;

    public DistCommand()
        : base(
            "dist",
            "Writes the distance matrix of any data, or a matrix in another layout.",
            "sbix dist genes.fasta --model k80 -o genes.phy"
        )
    {
        input = AddInputs(
            "Sequences, aligned or not, a matrix, or another kind of data: one file, several, or a folder; "
                + "- for standard input."
        );
        model = new ModelFlags(this);
        format = AddOption(
            "--output-format",
            "FORMAT",
            "phylip (square), lower (PHYLIP triangle), tsv or pairs. [default: phylip]"
        );
        reading = new InputFlags(this);
    }

    protected override void Run(Flags flags, Session session)
    {
        InferenceOptions options = model.ToOptions(flags, session);
        MatrixFormat layout = flags.Choice<MatrixFormat>(format) ?? MatrixFormat.Phylip;
        if (!flags.IsSet(format))
            session.WarnIfNamedLike("PHYLIP", "use --output-format tsv for a table", ".tsv", ".csv", ".xlsx");

        // Every data set is checked before the first row is printed.
        List<DistanceResult> results = [];
        InputFile[] files = [.. flags.Texts(input).Select(session.Input)];
        foreach (
            Dataset data in Phylogeny.ReadTogether(files, reading.ToOptions(flags, options.Model), session.Context)
        )
        {
            results.Add(Phylogeny.Distances(data, options, session.Context));
            session.Note(results[^1].Settings);
        }
        session.WriteResult(stream => results.ForEach(result => result.Write(stream, layout)));
        session.Note(resources.ToString());
    }
}
