using System.CommandLine;
using Sbix.Drawing;

namespace Sbix.Cli.Commands;

/// <summary>The flags that colour the tips of a figure or a page from a table.</summary>
internal sealed class MetadataFlags
{
    private readonly Option<string> table,
        colourBy,
        strips;

    public MetadataFlags(SbixCommand command)
    {
        table = command.AddOption(
            "--metadata",
            "TABLE",
            "Colour the tips from this CSV, TSV or xlsx table, which has a header and a row for each taxon."
        );
        colourBy = command.AddOption(
            "--colour-by",
            "COLUMN",
            "The column for markers at the tips. [default: the first beside the names]"
        );
        colourBy.Aliases.Add("--color-by");
        strips = command.AddOption("--strips", "A,B", "Columns to show as coloured strips beside the tips.");
    }

    public bool IsSet(Flags flags) => flags.IsSet(table);

    public TipMetadata? Read(Flags flags, Session session)
    {
        if (flags.Text(table) is { } path)
            return TipMetadata.Read(session.Input(path), flags.Text(colourBy), flags.Text(strips), session.Context);
        if (Array.Find([colourBy, strips], flags.IsSet) is { } stray)
            throw new UsageException($"{stray.Name} needs --metadata TABLE");
        return null;
    }
}
