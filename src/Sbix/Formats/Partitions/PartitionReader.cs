using System.Collections;
using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>A partition as its file has it. <paramref name="Model"/> is null if the file names none.</summary>
internal sealed record WrittenPartition(string Name, string? Model, NexusSiteList Columns);

/// <summary>
/// Reads a partition file for an alignment. Columns count as in the alignment's file, before that excludes any.
/// </summary>
internal static class PartitionReader
{
    public static List<Partition> Read(InputFile file, Alignment alignment, RunContext context)
    {
        using var input = new OpenedInput(file, context);
        LineReader lines = input.ReadLines(null);
        Dictionary<string, NexusSiteList> sets = [];
        List<WrittenPartition> written = NexusPartitions.AreAhead(lines)
            ? NexusPartitions.Read(lines, sets)
            : RaxmlPartitions.Read(lines);
        if (written.Count == 0)
            throw new InputException(
                file.Name,
                "holds no partition; write lines such as 'DNA, gene1 = 1-300', or NEXUS CHARSETs"
            );
        string?[] models = [.. written.Select(part => PartitionModel.Of(part, alignment.Alphabet.Type, file.Name))];

        BitArray excluded = alignment.ExcludedColumns ?? new BitArray(alignment.SiteCount);
        int[] owners = FindOwners(written, sets, excluded, file.Name, context);
        int[] inFile = [.. Enumerable.Range(0, excluded.Length).Where(site => !excluded[site])];
        int remainder = written.FindIndex(part => part.Columns.IsRemainder);

        // Spacers between genes hold no data, so it does not matter whose they are.
        bool HasData(int column) => Array.Exists(alignment.Rows, row => row[column] != Alphabet.Missing);
        int[] free =
        [
            .. Enumerable
                .Range(0, inFile.Length)
                .Where(column => owners[inFile[column]] < 0 && remainder < 0 && HasData(column)),
        ];
        if (free.Length > 0)
        {
            string problem = Invariant(
                $"leaves out {free.Length} of the {owners.Length} columns, first column {inFile[free[0]] + 1}"
            );
            throw new InputException(file.Name, $"{problem}; put each in a partition");
        }
        List<int>[] columns = [.. written.Select(_ => new List<int>())];
        foreach (var (column, site) in inFile.Index())
            columns[owners[site] >= 0 ? owners[site] : Math.Max(0, remainder)].Add(column);

        List<Partition> partitions = [];
        foreach (var (index, (name, _, list)) in written.Index())
        {
            if (columns[index].Count > 0)
                partitions.Add(new Partition(name, columns[index], models[index]));
            else
                context.Warn(
                    $"{file.Name}: line {list.Line}: {list.Command} has no columns that count, and is left out"
                );
        }
        return partitions;
    }

    /// <summary>The one partition that lists each column, or -1.</summary>
    private static int[] FindOwners(
        List<WrittenPartition> written,
        Dictionary<string, NexusSiteList> sets,
        BitArray excluded,
        string source,
        RunContext context
    )
    {
        var owners = new int[excluded.Length];
        Array.Fill(owners, -1);
        HashSet<string> names = [];
        foreach (var (index, (name, _, list)) in written.Index())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            InputException Fault(string problem) => new(source, list.Line, $"{list.Command} {problem}");
            if (!names.Add(name))
                throw Fault("has the name of an earlier one; make the names unique");
            if (list.IsRemainder)
                continue;
            BitArray listed = list.Sites(owners.Length, source, sets);
            if (!listed.HasAnySet())
                throw Fault("lists no columns; add them");
            for (int column = 0; column < owners.Length; column++)
            {
                if (!listed[column] || excluded[column])
                    continue;
                if (owners[column] >= 0)
                    throw Fault(
                        $"shares column {column + 1} with {TaxonNames.Show(written[owners[column]].Name)}; "
                            + "put it in only one"
                    );
                owners[column] = index;
            }
        }
        return owners;
    }
}
