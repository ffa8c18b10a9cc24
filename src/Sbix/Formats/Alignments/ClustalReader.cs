using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>Reads Clustal alignments, as Clustal, MUSCLE, MAFFT, ProbCons, Kalign and T-Coffee write them.</summary>
internal static class ClustalReader
{
    /// <summary>Other aligners write titles of their own, which a comment or a table may quote too.</summary>
    public static Resemblance Recognise(FileHead head)
    {
        if (
            head.Opening.FindMark(line => line[0] is not ((byte)'#' or (byte)';' or (byte)'>') && IsFirstLine(line))
            is not { } title
        )
            return Resemblance.None;
        using LineReader.Bookmark start = head.Lines.LookAhead();
        ReadOnlySpan<byte> line;
        while (head.Lines.NextFilled(out line) && head.Lines.Number <= title) { }
        Words.Take(ref line);
        bool hasResidues =
            Words.First(line) is [>= (byte)'A' or (byte)'-' or (byte)'?' or (byte)'.', ..] word
            && !word.Contains((byte)',');
        return Resemblance.SureAt(hasResidues || head.Opening.FirstData.StartsWith("CLUSTAL"u8) ? title : null);
    }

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
        return SequenceRows.OfAlignedFormat(rows.Names, sequences, options, lines.Context);
    }

    private static bool IsFirstLine(ReadOnlySpan<byte> line) =>
        Words.First(line).SequenceEqual("CLUSTAL"u8)
        || line.StartsWith("CLUSTALW"u8)
        || line.IndexOf("multiple sequence alignment"u8) > 0
        || line.IndexOf("alignment in Clustal"u8) > 0;

    /// <summary>A line may end in the number of residues so far.</summary>
    private static ReadOnlySpan<byte> WithoutCount(ReadOnlySpan<byte> text) =>
        text.LastIndexOfAny((byte)' ', (byte)'\t') is > 0 and var blank && Words.IsDigits(text[(blank + 1)..])
            ? text[..blank]
            : text;
}
