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
        string? model = TypesOf(text) is null ? text : null;
        try
        {
            var request = ModelRequest.Parse(model);
            DataType[] suited = TypesOf(text) ?? request.Named?.Family.Suits ?? [type];
            string held = type == DataType.Dna ? "DNA" : type.ToString().ToLowerInvariant();
            return suited.Contains(type)
                ? request.Named?.Family.Matrix is null
                    ? model
                    : request.Text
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
        return TypesOf(first) is not null
            || (ModelNotation.IsFamily(first) && !first.All(char.IsAsciiDigit))
            || ModelSearch.Parse(first) is not null;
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
}
