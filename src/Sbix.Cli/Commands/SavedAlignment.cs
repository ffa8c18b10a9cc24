using System.CommandLine;
using Sbix.Sequences;

namespace Sbix.Cli.Commands;

/// <summary>The flag that keeps the alignment from which a result was made.</summary>
internal sealed class SavedAlignment(SbixCommand command)
{
    private readonly Option<string> path = command.AddOption(
        "--save-alignment",
        "FILE",
        "Also write the alignment that was made, as FASTA."
    );

    public bool IsSet(Flags flags) => flags.IsSet(path);

    /// <summary>Writes it as soon as it is made, so that it outlasts a search that fails or is interrupted.</summary>
    public IEnumerable<Dataset> Keep(IEnumerable<Dataset> datasets, Flags flags, Session session)
    {
        if (flags.Text(path) is not { } file)
            return datasets;
        session.CheckWritable(file);
        Dataset data = InferCommand.Only(datasets, path.Name);
        if (data is not Alignment alignment)
            throw new InputException(data.Source, $"holds no sequences to align; leave out {path.Name}");
        session.WriteFile(file, stream => Phylogeny.WriteFasta(stream, alignment));
        return [data];
    }
}
