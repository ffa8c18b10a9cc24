using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>Reads unordered characters, whose states are digits or any words.</summary>
internal static class CharacterTableReader
{
    /// <summary>
    /// Whether a cell is evidently a state, or evidently none. Words are states only in a table that is known to hold
    /// them.
    /// </summary>
    public static bool IsState(string cell) => StateOf(cell) is "" or "-1" or [>= '0' and <= '9'];

    public static CharacterTable Of(CodedTable table)
    {
        string[] names = table.Names.Complete();
        byte[][] codes = [.. Enumerable.Range(0, table.ColumnCount).Select(column => CodesOf(table, column))];
        var rows = new byte[names.Length][];
        (string source, RunContext context) = (table.Table.Source, table.Table.Context);
        context.For(rows.Length, (taxon, _) =>
        {
            ushort[] texts = table.Rows[taxon];
            byte[] row = rows[taxon] = new byte[texts.Length];
            for (int column = 0; column < row.Length; column++)
                row[column] = codes[column][texts[column]];
        });
        if (
            Enumerable.Range(0, table.ColumnCount).SelectMany(table.TextsOf).FirstOrDefault(IsSetOfStates) is
            { } several
        )
            context.Note(
                $"{source}: a cell with several states, such as {TaxonNames.Show(several)}, counts as missing"
            );

        WarnOfOddStates(table);

        int states =
            codes.SelectMany(column => column).Where(code => code != Alphabet.Missing).DefaultIfEmpty().Max() + 1;
        return new CharacterTable(
            new Alignment(source, names, rows, CharacterTable.AlphabetOf(states)),
            arePresences: false
        );
    }

    /// <summary>Among numbered states, words may be notes and -1 or 9 may mean that a state is not known.</summary>
    private static void WarnOfOddStates(CodedTable table)
    {
        int[] columns = [.. Enumerable.Range(0, table.ColumnCount)];
        int[] ofWords = Array.FindAll(columns, column => !table.TextsOf(column).All(IsState));
        void Warn(string problem) => table.Table.Context.Warn($"{table.Table.Source}: {problem}");
        if (ofWords.Length > 0 && 4 * ofWords.Length <= columns.Length)
            Warn(
                $"what stands under {string.Join(", ", ofWords.Take(5).Select(table.HeadingOf))} counts as states "
                    + "too; remove any column of notes"
            );
        HashSet<string> states = [.. columns.SelectMany(table.TextsOf).Distinct().Select(StateOf)];
        if (
            (
                states.Contains("-1") ? "-1"
                : states.Contains("9") && !states.Overlaps(["7", "8"]) ? "9"
                : null
            ) is
            { } odd
        )
            Warn($"{odd} is read as a state; if it stands for a missing value, write ? instead");
    }

    /// <summary>
    /// Digits keep their values, so that 1 is presence in every column. Words are numbered in alphabetical order.
    /// </summary>
    private static byte[] CodesOf(CodedTable table, int column)
    {
        string[] texts = [.. table.TextsOf(column)];
        RequireStates(table, column, Array.FindAll(texts, text => StateOf(text) != ""));
        List<string> states =
        [
            .. texts.Select(StateOf).Where(state => state != "").Distinct().Order(StringComparer.Ordinal),
        ];
        if (states.Count > CharacterTable.Symbols.Length)
        {
            string problem = Limits.Exceeded(
                $"the number of states under {table.HeadingOf(column)}",
                CharacterTable.Symbols.Length
            );
            throw new InputException(
                table.Table.Source,
                $"{problem}; remove it, or if these are alleles, say so",
                Remedy.ReadAsAlleles
            );
        }
        bool areDigits = states.TrueForAll(state => state is [>= '0' and <= '9']);
        byte CodeOf(string state) =>
            state == "" ? Alphabet.Missing : (byte)(areDigits ? state[0] - '0' : states.IndexOf(state));
        return [.. texts.Select(StateOf).Select(CodeOf)];
    }

    /// <summary>Numbered states may go on as letters, but a word among them is a slip.</summary>
    private static void RequireStates(CodedTable table, int column, string[] texts)
    {
        if (
            Array.Find(texts, text => CellValues.NumberIn(text) is { } number && !double.IsInteger(number)) is
            { } measure
        )
            throw table.Error(
                column,
                measure,
                "which is a measurement and no state; put the values into classes, or give distances"
            );
        static bool IsWord(string text) =>
            !CellValues.IsNumber(StateOf(text)) && StateOf(text) is not [>= 'A' and <= 'Z'];
        if (Array.Exists(texts, CellValues.IsNumber) && Array.Find(texts, IsWord) is { } word)
            throw table.Error(
                column,
                word,
                "where other states are numbers; correct it, or write ? if it is not known"
            );
    }

    /// <summary>Empty if the state is not known. Case does not matter.</summary>
    public static string StateOf(string cell) =>
        CellValues.PlainInteger(cell).ToUpperInvariant() switch
        {
            _ when CellValues.IsUnknown(cell) => "",
            "TRUE" or "YES" or "PRESENT" => "1",
            "FALSE" or "NO" or "ABSENT" => "0",
            "-9" or "-99" or "-999" or "-9999" => "",
            var state => IsSetOfStates(state) ? "" : state,
        };

    /// <summary>Such as 0&amp;1, 0/1, {01} or (0 1).</summary>
    private static bool IsSetOfStates(string cell) =>
        cell.Any("&/{([".Contains) && cell.Count(char.IsAsciiDigit) > 1 && cell.All("0123456789&/{}()[], ".Contains);
}
