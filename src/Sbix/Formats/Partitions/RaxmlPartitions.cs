using Sbix.Models;

namespace Sbix.Formats;

/// <summary>
/// Reads lines such as <c>GTR+G4, gene1 = 1-300, 400-900\3</c>. The model and its comma may be absent.
/// </summary>
internal static class RaxmlPartitions
{
    public static List<WrittenPartition> Read(LineReader lines)
    {
        List<WrittenPartition> partitions = [];
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            string text = lines.Decode(line).Trim();
            if (text.Length == 0 || text.StartsWith('#'))
                continue;
            if (
                text.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } head, var columns]
                || head.EndsWith(',')
            )
                throw lines.Error($"{LineReader.Show(line)} is no partition; write it like 'DNA, gene1 = 1-300'");

            head = head.StartsWith("charset ", StringComparison.OrdinalIgnoreCase) ? head["charset ".Length..] : head;

            // A model may have commas of its own, in braces.
            int comma = head.LastIndexOf(',');
            string name = head[(comma + 1)..].Trim();

            // A type of data without its comma does no harm in a name, such as 'DNA polymerase'; a model would be lost.
            if (
                comma < 0
                && name.Split([' ', '\t', ';'], 2) is [var first, _]
                && ModelNotation.IsFamily(first.Split('+', '{')[0])
            )
                throw lines.Error(
                    $"{TaxonNames.Show(first)} looks like a model; put a comma after it, or make the name one word"
                );
            var list = new NexusSiteList(
                $"the partition {TaxonNames.Show(name)}",
                lines.Number,
                [columns.TrimEnd(';')]
            );
            partitions.Add(new WrittenPartition(name, comma > 0 ? head[..comma].Trim() : null, list));
        }
        return partitions;
    }
}
