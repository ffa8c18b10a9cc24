using System.Globalization;

namespace Sbix.Formats;

/// <summary>
/// Reads what SETS, ASSUMPTIONS and programs' own blocks say about the matrices above them. A star makes a set the
/// default; one without a star is only a definition, and changes nothing.
/// </summary>
internal sealed class NexusAssumptions(NexusReader nexus, IReadOnlyList<NexusMatrix> matrices)
{
    public static readonly string[] Blocks = ["sets", "assumptions", "paup", "mrbayes"];

    public void ReadBlock(string block)
    {
        while (nexus.NextCommand() is { } command)
        {
            long line = nexus.Lines.Number;
            if (command.TrimEnd('*') is "charset" or "exset" or "wtset" or "typeset")
                Apply(command.TrimEnd('*'), NexusDefinition.Read(nexus, command));
            else if (command == "options")
                ReadOptions(line);
            else
                Skip(command, block, line);
        }
    }

    private static bool IsUnordered(string type) => type.StartsWith("unord", StringComparison.OrdinalIgnoreCase);

    /// <summary>The values of a list such as <c>2: 1-10, 1: 11-.</c>, or of a vector.</summary>
    private static IEnumerable<string> ValuesOf(NexusSiteList list) =>
        list.IsVector
            ? list.Parts
            : list.Parts.Where((_, index) => index + 1 < list.Parts.Count && list.Parts[index + 1] == ":");

    private static double WeightIn(string word) =>
        double.TryParse(word, CultureInfo.InvariantCulture, out double weight) ? weight : 0;

    private void Skip(string command, string block, long line)
    {
        if (command is "exclude" or "delete" or "weights" or "assume")
        {
            Warn(
                line,
                $"{command.ToUpperInvariant()} is a command for the program of the {block.ToUpperInvariant()} block, "
                    + "and is not applied; "
                    + "to leave out characters, list them in an 'EXSET *', and remove taxa from the matrix"
            );
        }
        nexus.SkipCommand();
    }

    private void ReadOptions(long line)
    {
        Dictionary<string, string> options = [];
        nexus.ReadSettings(options);
        if (options.TryGetValue("deftype", out string? type) && !IsUnordered(type))
            Warn(line, $"DEFTYPE={type} is not applied; all characters are unordered");
        if (options.GetValueOrDefault("gapmode", "").Equals("newstate", StringComparison.OrdinalIgnoreCase))
            Warn(line, "GAPMODE=NEWSTATE is not applied; gaps are missing data");
    }

    private void Apply(string command, NexusDefinition set)
    {
        if (matrices.Count == 0 || !(set.IsDefault || command == "charset"))
            return;
        if (command == "typeset")
        {
            if (!ValuesOf(set.List).All(IsUnordered))
                Warn(set.List.Line, $"{set.List.Command} is not applied; all characters are unordered");
            return;
        }

        NexusMatrix? matrix = Find(set.Matrix);
        if (command == "charset")
            matrix?.Sets[NexusTaxa.Key(set.Name)] = set.List;
        else if (matrix is null)
            throw Fault(set.List, "does not name one of the matrices above it; add LINK CHARACTERS = TITLE");
        else if (command == "exset")
            matrix.Excluded = set.List;
        else
            RequireEqualWeights(set.List, matrix);
    }

    /// <summary>Without a title, a set belongs to the latest matrix.</summary>
    private NexusMatrix? Find(string? title) =>
        title is null || matrices is [{ Title: null }]
            ? matrices[^1]
            : matrices.LastOrDefault(matrix =>
                matrix.Title is not null && NexusTaxa.Key(matrix.Title) == NexusTaxa.Key(title)
            );

    /// <summary>A character that is not listed has the weight 1.</summary>
    private void RequireEqualWeights(NexusSiteList list, NexusMatrix matrix)
    {
        IEnumerable<string> values = list is { IsVector: true, Parts: [var digits] }
            ? digits.Select(char.ToString)
            : ValuesOf(list);
        double[] weights = [.. values.Select(WeightIn).Distinct()];
        bool CoversAll() =>
            list.IsVector
            || (
                list.Parts is [_, ":", ..]
                && list.Parts.Count(part => part == ":") == 1
                && (list with { Parts = [.. list.Parts.Skip(2)] })
                    .Sites(matrix.SiteCount, nexus.Lines.Source, matrix.Sets)
                    .HasAllSet()
            );
        if (weights is not ([] or [1]) && !(weights is [> 0] && CoversAll()))
            throw Fault(
                list,
                "gives the characters unequal weights, which cannot be applied; remove its '*' to count all alike"
            );
    }

    private void Warn(long line, string problem) =>
        nexus.Lines.Context.Warn($"{nexus.Lines.Source}: line {line}: {problem}");

    private InputException Fault(NexusSiteList list, string problem) =>
        new(nexus.Lines.Source, list.Line, $"{list.Command} {problem}");
}
