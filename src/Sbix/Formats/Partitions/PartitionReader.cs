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
        List<WrittenPartition> written = NexusReader.IsAhead(lines)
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
        List<int>[] columns = [.. written.Select(_ => new List<int>())];
        foreach (var (column, inFile) in Enumerable.Range(0, excluded.Length).Where(site => !excluded[site]).Index())
            columns[owners[inFile]].Add(column);

        List<Partition> partitions = [];
        foreach (var (index, (name, _, list)) in written.Index())
        {
            if (columns[index].Count > 0)
                partitions.Add(new Partition(name, columns[index], models[index]));
            else
                context.Warn(
                    $"{file.Name}: line {list.Line}: {list.Command} has only excluded columns, and is left out"
                );
        }
        return partitions;
    }

    /// <summary>The one partition of each column that is not excluded.</summary>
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
            InputException Fault(FormattableString problem) =>
                new(source, list.Line, $"{list.Command} {Invariant(problem)}");
            if (!names.Add(name))
                throw Fault($"has the name of an earlier one; make the names unique");
            BitArray listed = list.Sites(owners.Length, source, sets);
            if (!listed.HasAnySet())
                throw Fault($"lists no columns; add them");
            for (int column = 0; column < owners.Length; column++)
            {
                if (!listed[column] || excluded[column])
                    continue;
                if (owners[column] >= 0)
                    throw Fault(
                        $"shares column {column + 1} with {TaxonNames.Show(written[owners[column]].Name)}; put it in only one"
                    );
                owners[column] = index;
            }
        }

        int[] free = [.. Enumerable.Range(0, owners.Length).Where(column => owners[column] < 0 && !excluded[column])];
        string problem = Invariant($"leaves out {free.Length} of the {owners.Length} columns");
        return free.Length == 0
            ? owners
            : throw new InputException(
                source,
                Invariant($"{problem}, first column {free[0] + 1}; put each in a partition")
            );
    }
}
