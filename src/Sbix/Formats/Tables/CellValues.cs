using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Sbix.Formats;

/// <summary>
/// Reads the distances in the cells of one table, as spreadsheets spell them in any locale. Whether 1,234 is near
/// one or over a thousand is settled by the other cells, or refused.
/// </summary>
internal sealed partial class CellValues(string source)
{
    private bool hasDecimalComma;
    private (long Line, string Cell)? doubtfulComma;
    private (long Line, string Cell)? doubtfulPoint;

    public static bool IsNumber(string cell) => NumberIn(cell) is not null;

    /// <summary>Whether a cell of states, alleles or IDs says that its value is not known.</summary>
    public static bool IsUnknown(string cell) => cell is not [>= '0' and <= '9', ..] && Unknown().IsMatch(cell);

    /// <summary>
    /// The plain digits of a whole number in any spelling, such as 12.0, 1.2E+01 or full-width digits; otherwise the
    /// cell as it is. A long number that a spreadsheet has rounded stays as it is, since it may stand for several.
    /// </summary>
    public static string PlainInteger(string cell)
    {
        if (!cell.AsSpan().ContainsAnyExceptInRange('0', '9'))
            return cell;
        string ascii = string.Concat(
            cell.Select(symbol =>
                char.IsDigit(symbol) ? (char)('0' + char.GetNumericValue(symbol))
                : symbol == '\u2212' ? '-'
                : symbol
            )
        );
        if (!SpelledNumber().IsMatch(ascii) || MayGroupThousands(ascii, ascii.IndexOf(',')))
            return cell;
        if (ascii.AsSpan().IndexOfAny('e', 'E') is not (>= 0 and var exponent))
            return ascii.Split('.', ',') is var parts && parts[1..].All(zeros => zeros.Trim('0') == "")
                ? parts[0].TrimStart('+')
                : cell;
        double number = double.Parse(ascii.Replace(',', '.'), CultureInfo.InvariantCulture);
        bool isRounded = Math.Abs(number) >= Math.Pow(10, Math.Max(5, ascii[..exponent].Count(char.IsAsciiDigit)));
        return double.IsInteger(number) && !isRounded ? number.ToString("0", CultureInfo.InvariantCulture) : cell;
    }

    public static double? NumberIn(string cell) =>
        DistanceParser.TryParseNumber(Encoding.UTF8.GetBytes(Plain(cell)), out double number) ? number : null;

    /// <summary>
    /// Whether a cell can stand where a distance does: it holds a number, or says that there is none.
    /// </summary>
    public static bool IsValue(string cell) =>
        IsNumber(cell) || DistanceParser.TryParse(Encoding.UTF8.GetBytes(cell), out _);

    /// <summary>
    /// Whether the point or comma at <paramref name="mark"/> could be a thousands separator, as in 1,234.
    /// </summary>
    public static bool MayGroupThousands(string cell, int mark) =>
        mark is >= 1 and <= 3
        && cell.Length == mark + 4
        && cell[0] is >= '1' and <= '9'
        && !cell.AsSpan(mark + 1).ContainsAnyExceptInRange('0', '9');

    /// <summary>
    /// Fills <paramref name="cells"/> from <paramref name="firstColumn"/> on, which must use up the row.
    /// </summary>
    public void ReadRow(TableRow row, int firstColumn, string name, Span<float> cells)
    {
        int count =
            row.Width - firstColumn > cells.Length
                ? row.Width - firstColumn
                : Math.Min(row.Cells.Length - firstColumn, cells.Length);
        if (count != cells.Length)
        {
            throw new InputException(
                source,
                row.Line,
                $"the row of {TaxonNames.Show(name)} has {count} values, not {cells.Length}; check that it is complete"
            );
        }
        for (int i = 0; i < cells.Length; i++)
            cells[i] = Read(row, firstColumn + i, name);
    }

    public float Read(TableRow row, int column, string name)
    {
        string cell = Plain(row[column]);
        Span<byte> text = cell.Length <= 32 ? stackalloc byte[96] : new byte[3 * cell.Length];
        text = text[..Encoding.UTF8.GetBytes(cell, text)];
        if (!DistanceParser.TryParse(text, out float value))
            throw new InputException(
                source,
                row.Line,
                $"in the row of {TaxonNames.Show(name)}, {DistanceParser.Fault(text)}"
            );

        if (cell.Length == row[column].Length)
            NoteMark(cell, row.Line);
        return value;
    }

    /// <summary>To be called after the last cell.</summary>
    public void RequireClearMarks()
    {
        if ((hasDecimalComma ? doubtfulPoint : doubtfulComma) is var (line, cell))
        {
            throw new InputException(
                source,
                line,
                $"'{cell}' may have a decimal mark or a thousands separator; "
                    + "save the numbers with decimal points and no separators"
            );
        }
    }

    private void NoteMark(string cell, long line)
    {
        int mark = cell.AsSpan().IndexOfAny('.', ',');
        if (mark < 0)
            return;
        bool mayGroup = MayGroupThousands(cell, mark);
        hasDecimalComma |= cell[mark] == ',' && !mayGroup;
        if (mayGroup && cell[mark] == ',')
            doubtfulComma ??= (line, cell);
        else if (mayGroup)
            doubtfulPoint ??= (line, cell);
    }

    /// <summary>Without a per cent sign, and without thousands separators that cannot be decimal marks.</summary>
    private static string Plain(string cell)
    {
        if (cell.Length < 2 || !char.IsAsciiDigit(cell[0]))
            return cell;
        cell = cell.EndsWith('%') ? cell[..^1].TrimEnd() : cell;
        int first = cell.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (
            first is < 1 or > 3
            || cell[0] == '0'
            || cell[first] is not ('.' or ',' or ' ' or '\'' or '\u00A0' or '\u202F' or '\u2019')
        )
            return cell;

        char separator = cell[first];
        int end = first;
        while (
            end + 4 <= cell.Length
            && cell[end] == separator
            && !cell.AsSpan(end + 1, 3).ContainsAnyExceptInRange('0', '9')
        )
            end += 4;
        bool endsWell =
            end == cell.Length
                ? separator is not ('.' or ',') || end > first + 4
                : cell[end] is '.' or ',' && cell[end] != separator;
        return end > first && endsWell ? cell.Replace(separator.ToString(), "", StringComparison.Ordinal) : cell;
    }

    [GeneratedRegex(
        @"^(|\?+|\? \(.*\)|[-–—]+|\.|#?n[./]?a\.?|<na>|nan|null|n\.?d\.?|unk(nown)?|missing(:.*| data)?|inapplicable|"
            + @"undetermined|unspecified|no data|not[ _](available|applicable|collected|determined|known|provided|"
            + @"recorded|specified))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Unknown();

    /// <summary>Without its sign, an exponent could be part of a hexadecimal hash.</summary>
    [GeneratedRegex(@"^[-+]?[0-9]+([.,][0-9]*)?([eE][-+][0-9]{1,2})?$")]
    private static partial Regex SpelledNumber();
}
