using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>Checks sequences as they were written, and turns them into an alignment in place.</summary>
internal static class AlignmentBuilder
{
    private const int CellsPerTask = 1 << 20;
    private const int ShortestGenome = 1500;

    public static Alignment Build(
        TaxonNames taxa,
        byte[][] rows,
        DataType? type,
        RunContext context,
        bool mayBeAlone = false
    )
    {
        string[] names = mayBeAlone ? taxa.ToArray() : taxa.Complete();
        RequireAligned(taxa, rows);
        return new Alignment(taxa.Source, names, rows, Encode(taxa, rows, type, context));
    }

    /// <summary>Illegal symbols count as unknown, and data that look like another kind only get a warning.</summary>
    public static Alignment BuildLeniently(TaxonNames taxa, byte[][] rows, DataType type, RunContext context)
    {
        RequireAligned(taxa, rows);
        string kind = SymbolCensus.NameOf(type);
        if (SymbolCensus.NameOf(SymbolCensus.TypeOf(rows, null)) is var apparent && apparent != kind)
            context.Warn($"{taxa.Source}: is read as {kind}, but looks like {apparent}; check the stated kind of data");
        SymbolCodes codes = SymbolCensus.ChooseCodes(rows, type, taxa.Source, context);
        SortedSet<string> illegal = new(StringComparer.Ordinal);
        foreach (byte[] row in rows)
        {
            for (Span<byte> rest = row; codes.Encode(rest) is >= 0 and var site; rest = rest[(site + 1)..])
            {
                illegal.Add(Show(rest[site]));
                rest[site] = Alphabet.Missing;
            }
        }
        if (illegal.Count > 0)
            context.Warn(
                $"{taxa.Source}: these are no symbols of {kind}, and count as unknown: {string.Join(", ", illegal)}"
            );
        return new Alignment(taxa.Source, taxa.ToArray(), rows, codes.Alphabet);
    }

    /// <summary>Turns the symbols of rows of any length into codes, and gives their alphabet.</summary>
    public static Alphabet Encode(TaxonNames taxa, byte[][] rows, DataType? type, RunContext context)
    {
        SymbolCodes codes = SymbolCensus.ChooseCodes(rows, type, taxa.Source, context);
        context.ForRanges(rows.Length, 1 + (CellsPerTask / (1 + rows[0].Length)), (from, to, _) =>
        {
            for (int taxon = from; taxon < to; taxon++)
            {
                if (codes.Encode(rows[taxon]) is >= 0 and var site)
                    throw Illegal(taxa, taxon, site, rows[taxon][site], codes.Alphabet.Type);
            }
        });
        return codes.Alphabet;
    }

    public static void RequireLetters(TaxonNames taxa, byte[][] rows)
    {
        if (Array.TrueForAll(rows, row => row.Length == 0))
            throw new InputException(
                taxa.Source,
                taxa.LineOf(0),
                "the sequences are empty; check that the file is complete"
            );
    }

    private static void RequireAligned(TaxonNames taxa, byte[][] rows)
    {
        // The first sequence is the odd one if the next two agree.
        int usual = rows.Length > 2 && rows[1].Length == rows[2].Length ? 1 : 0;
        for (int taxon = 0; taxon < rows.Length; taxon++)
        {
            if (rows[taxon].Length == rows[usual].Length)
                continue;
            bool mayBeGenomes = rows[usual].Length >= ShortestGenome && !rows[usual].Contains((byte)'-');
            throw new InputException(
                taxa.Source,
                taxa.LineOf(taxon),
                $"{TaxonNames.Show(taxa[taxon])} has {rows[taxon].Length} sites, "
                    + $"but {TaxonNames.Show(taxa[usual])} has {rows[usual].Length}; "
                    + "align the sequences first, or check that the file is "
                    + $"complete{(mayBeGenomes ? ", or if they are whole genomes, say so" : "")}",
                mayBeGenomes ? Remedy.ReadAsGenomes : Remedy.AlignFirst
            );
        }
        RequireLetters(taxa, rows);
    }

    private static string Show(byte symbol) =>
        symbol is > 32 and < 127 ? $"'{(char)symbol}'" : $"the byte 0x{symbol:X2}";

    private static InputException Illegal(TaxonNames taxa, int taxon, int site, byte symbol, DataType type)
    {
        string kind = type == DataType.Dna ? "DNA" : type.ToString().ToLowerInvariant();
        return new InputException(
            taxa.Source,
            taxa.LineOf(taxon),
            $"{TaxonNames.Show(taxa[taxon])} has {Show(symbol)} at site {site + 1}, which is not a {kind} symbol; "
                + "correct it, or state the kind of data",
            Remedy.StateDataType
        );
    }
}
