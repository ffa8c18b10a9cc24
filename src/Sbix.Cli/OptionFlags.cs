using Sbix.Formats;
using Sbix.Inference;

namespace Sbix.Cli;

/// <summary>The library's warnings name an option by its property. Users of the command know it by its flag.</summary>
internal static class OptionFlags
{
    public static string Of(string option) =>
        option switch
        {
            nameof(InferenceOptions.LikelihoodModel) => "--ml-model",
            nameof(InferenceOptions.CompleteDeletion) => "--deletion",
            nameof(InferenceOptions.KeepNegativeLengths) => "--keep-negative",
            nameof(ReadOptions.AverageAsymmetry) => "--average",
            nameof(ReadOptions.AlignTo) => "--to",
            nameof(ReadOptions.KmerLength) => "--kmer",
            _ => "-"
                + string.Concat(
                    option.Select(letter => char.IsUpper(letter) ? $"-{char.ToLowerInvariant(letter)}" : $"{letter}")
                ),
        };
}
