using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>Reads Clustal alignments, as Clustal, MUSCLE, MAFFT, ProbCons, Kalign and T-Coffee write them.</summary>
internal static class ClustalReader
{
    public static bool IsFirstLine(ReadOnlySpan<byte> line) =>
        Words.First(line).SequenceEqual("CLUSTAL"u8)
        || line.StartsWith("CLUSTALW"u8)
        || line.IndexOf("multiple sequence alignment"u8) > 0
        || line.IndexOf("alignment in Clustal"u8) > 0;

    public static Alignment Read(LineReader lines, ReadOptions options)
    {
        var rows = new InterleavedRows(lines);
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            bool isConservation = Words.IsBlank(line[0]) && line.TrimStart(" \t*:.+"u8).IsEmpty;
            if (isConservation || (rows.Names.Count == 0 && IsFirstLine(line)))
                continue;
            RowBuffer row = rows.Continue(lines.Decode(Words.Take(ref line)));
            row.Append(WithoutCount(Words.Trim(line)));
        }
        byte[][] sequences = rows.ToArrays();
        MatchSymbol.ResolveDots(sequences, options.Dots, lines);
        return AlignmentBuilder.Build(rows.Names, sequences, options.DataType, lines.Context);
    }

    /// <summary>A line may end in the number of residues so far.</summary>
    private static ReadOnlySpan<byte> WithoutCount(ReadOnlySpan<byte> text) =>
        text.LastIndexOfAny((byte)' ', (byte)'\t') is > 0 and var blank && Words.IsDigits(text[(blank + 1)..])
            ? text[..blank]
            : text;
}
