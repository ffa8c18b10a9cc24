using Sbix.Distances.Kinds;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// The genotype in a cell of a table: one base, two as in AG, A/G or R, or how often it has one allele.
/// </summary>
internal static class CellCalls
{
    private const byte Counted = 4;
    private const byte Other = 5;

    /// <summary>The base of each allele. Those that are only counted, and HapMap's + and -, have none.</summary>
    public static byte[] Bases { get; } = [0, 1, 2, 3, Alphabet.Missing, Alphabet.Missing];

    /// <summary>Null if the cell is no call.</summary>
    public static (byte First, byte Second, bool IsDiploid)? Of(string cell) =>
        (cell.Length == 1 ? cell : CellValues.PlainInteger(cell)).ToUpperInvariant() switch
        {
            "0" or "0/0" or "0|0" => (Other, Other, true),
            "1" or "0/1" or "1/0" or "0|1" or "1|0" or "+-" or "-+" => (Counted, Other, true),
            "2" or "1/1" or "1|1" or "++" => (Counted, Counted, true),
            [var symbol] when Base(symbol) is { } only => (only, only, false),
            [var symbol] when "MRWSYK".IndexOf(symbol) is >= 0 and var code => (
                Base("AAACCG"[code])!.Value,
                Base("CGTGTT"[code])!.Value,
                true
            ),
            [var one, .. "" or "/" or "|", var other] when (Base(one), Base(other)) is ({ } first, { } second) => (
                first,
                second,
                true
            ),
            var text when text is "N" or "NN" or "N/N" or "./." or "*" or "-1" or "-9" || CellValues.IsUnknown(text) =>
                (CallBlock.NoCall, CallBlock.NoCall, false),
            _ => null,
        };

    public static InputException NoCall(HeadedRows table, TableRow row, int column) =>
        table.Error(
            row,
            $"{TaxonNames.Show(row[column])} under {TaxonNames.Show(table.Headings[column])} is no genotype; "
                + "write bases, the counts 0, 1 and 2, or NA"
        );

    private static byte? Base(char symbol) => "ACGT".IndexOf(symbol) is >= 0 and var code ? (byte)code : null;
}
