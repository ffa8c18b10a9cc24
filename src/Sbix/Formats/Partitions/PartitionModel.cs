using Sbix.Models;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>Turns what a partition file says of a model into IQ-TREE's notation.</summary>
internal static class PartitionModel
{
    /// <summary>Null if the file names no model, or only a type of data.</summary>
    public static string? Of(WrittenPartition partition, DataType type, string source)
    {
        if (partition.Model is not { } text)
            return null;
        InputException Fault(string problem) =>
            new(source, partition.Columns.Line, $"in {partition.Columns.Command}, {problem}");
        string? model = TypesOf(text) is null ? WithoutRaxmlSuffix(text) : null;
        try
        {
            DataType[] suited = TypesOf(text) ?? ModelSpec.Parse(model!).Family.Suits;
            string held = type == DataType.Dna ? "DNA" : type.ToString().ToLowerInvariant();
            return suited.Contains(type)
                ? model
                : throw Fault($"{TaxonNames.Show(text)} does not suit {held} data; correct it");
        }
        catch (FormatException error)
        {
            throw Fault(error.Message);
        }
    }

    /// <summary>Whether a label starts with a model or a type of data, whatever follows.</summary>
    public static bool IsMeant(string label)
    {
        string first = label.Split('+', '{')[0];
        return TypesOf(first) is not null || ModelFamily.Find(WithoutRaxmlSuffix(first).Split('+')[0]) is not null;
    }

    /// <summary>The data that one of RAxML's type words stands for; null for any other word.</summary>
    private static DataType[]? TypesOf(string word) =>
        word.ToUpperInvariant() switch
        {
            "DNA" or "DNAF" or "DNAX" => [DataType.Dna],
            "PROT" or "AA" => [DataType.Protein],
            "BIN" or "BINX" or "MULTI" or "MULTIX" or "MORPH" => [DataType.Binary, DataType.Multistate],
            "AUTO" or "AUTOF" or "AUTOX" => Enum.GetValues<DataType>(),
            _ => null,
        };

    /// <summary>RAxML adds F to a protein matrix for counted frequencies, and X for fitted ones.</summary>
    private static string WithoutRaxmlSuffix(string text)
    {
        string first = text.Split('+')[0];
        if (
            first.Length < 2
            || ModelFamily.Find(first) is not null
            || ModelFamily.Find(first[..^1]) is not { Matrix: not null }
        )
            return text;
        return char.ToUpperInvariant(first[^1]) switch
        {
            'F' => $"{first[..^1]}+F{text[first.Length..]}",
            'X' => $"{first[..^1]}+FO{text[first.Length..]}",
            _ => text,
        };
    }
}
