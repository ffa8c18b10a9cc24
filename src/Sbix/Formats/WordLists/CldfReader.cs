using Sbix.Distances.Kinds;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Reads a CLDF word list: cognates.csv leads to forms.csv, and that to languages.csv.</summary>
internal static class CldfReader
{
    public static bool IsTable(HeadedRows table) => table.ColumnOf("Form_ID", "Parameter_ID") >= 0;

    /// <summary>Whether an input may stand for a whole data set: a folder, or the file of its metadata.</summary>
    public static bool MayBeWhole(InputFile input) =>
        input.IsFolder || input.Path.EndsWith("metadata.json", StringComparison.Ordinal);

    /// <summary>
    /// The folder with forms.csv and cognates.csv that an input is, holds under the name cldf, or lies in; or null.
    /// </summary>
    public static string? FindFolder(InputFile input)
    {
        if (input.IsFolder)
            return Array.Find([input.Path, Path.Join(input.Path, "cldf")], folder =>
                TableIn(folder, "forms") is not null
            );
        string own = Path.GetDirectoryName(input.Path) is [_, ..] parent ? parent : ".";
        return TableIn(own, "forms") is not null && TableIn(own, "cognates") is not null ? own : null;
    }

    /// <summary>The files of a folder that are read.</summary>
    public static IEnumerable<string> TablesIn(string folder) =>
        ((string[])["forms", "cognates", "languages"]).Select(table => TableIn(folder, table)).OfType<string>();

    public static WordLists Read(string folder, RunContext context)
    {
        string Table(string name) =>
            TableIn(folder, name)
            ?? throw new InputException(
                folder,
                $"has no {name}.csv, which a CLDF word list needs here; use a data set that has it"
            );
        (string languagesPath, string formsPath, string cognatesPath) = (
            Table("languages"),
            Table("forms"),
            Table("cognates")
        );

        Dictionary<string, (string Name, long Line)> languages = [];
        foreach (var (line, cells) in Columns(languagesPath, ["ID", "Name"], context, standIn: "ID"))
            AddOnce(languages, cells[0], (cells[1].Length > 0 ? cells[1] : cells[0], line), languagesPath, line);

        Dictionary<string, (string Language, string Concept)> forms = [];
        foreach (var (line, cells) in Columns(formsPath, ["ID", "Language_ID", "Parameter_ID"], context))
        {
            if (!languages.ContainsKey(cells[1]))
                throw Unknown(cells[1], formsPath, line, languagesPath);
            AddOnce(forms, cells[0], (cells[1], cells[2]), formsPath, line);
        }

        (string Language, string Concept) FormOf(string id, long line) =>
            forms.TryGetValue(id, out var form) ? form : throw Unknown(id, cognatesPath, line, formsPath);
        var judgements = Columns(cognatesPath, ["Form_ID", "Cognateset_ID"], context)
            .Where(row => row.Cells[1].Length > 0)
            .Select(row => (Form: FormOf(row.Cells[0], row.Line), Set: row.Cells[1]))
            .ToLookup(judgement => judgement.Form.Language);

        // A set belongs to one concept, so a 0 under several is no set.
        bool zeroIsNone =
            judgements
                .SelectMany(list => list)
                .Where(word => word.Set == "0")
                .DistinctBy(word => word.Form.Concept)
                .Count() > 1;
        var lists = new WordListBuilder(Path.TrimEndingDirectorySeparator(folder));
        var names = new TaxonNames(languagesPath);
        foreach (var (id, (name, line)) in languages.OrderBy(language => language.Value.Line))
        {
            if (!judgements.Contains(id))
            {
                context.Warn($"{languagesPath}: line {line}: {TaxonNames.Show(name)} has no cognates, and is left out");
                continue;
            }
            int language = lists.AddLanguage(names[names.Add(name, line)], line);
            foreach (var (form, set) in judgements[id])
                lists.AddCognates(language, form.Concept, set, zeroIsNone);
        }
        lists.WarnOfOddIds(context);
        return lists.Build(areCognates: true);
    }

    private static string? TableIn(string folder, string table) =>
        ((string[])["", ".gz", ".zip"])
            .Select(ending => Path.Join(folder, $"{table}.csv{ending}"))
            .FirstOrDefault(File.Exists);

    private static InputException Unknown(string id, string path, long line, string table) =>
        new(path, line, $"the ID {TaxonNames.Show(id)} is not in {table}; check that the files are complete");

    private static void AddOnce<T>(Dictionary<string, T> rows, string id, T row, string path, long line)
    {
        if (!rows.TryAdd(id, row))
            throw new InputException(path, line, $"the ID {TaxonNames.Show(id)} is already used; make the IDs unique");
    }

    /// <summary>
    /// The cells of each row under the given headings, or under a <paramref name="standIn"/> for one that is absent.
    /// </summary>
    private static IEnumerable<(long Line, string[] Cells)> Columns(
        string path,
        string[] headings,
        RunContext context,
        string? standIn = null
    )
    {
        int[]? columns = null;
        foreach (var (line, cells) in TableReader.ReadRows(new InputFile(path), context))
        {
            if (columns is null)
            {
                columns = Array.ConvertAll(headings, heading =>
                    Array.IndexOf(cells, cells.Contains(heading) ? heading : standIn)
                );
                if (Array.IndexOf(columns, -1) is >= 0 and var absent)
                {
                    throw new InputException(
                        path,
                        line,
                        $"there is no column {headings[absent]}; give the columns CLDF's usual names"
                    );
                }
            }
            else
            {
                yield return columns.Max() < cells.Length
                    ? (line, Array.ConvertAll(columns, column => cells[column]))
                    : throw new InputException(path, line, "the row is cut short; check that the file is complete");
            }
        }
    }
}
