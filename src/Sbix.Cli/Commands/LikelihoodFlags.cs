using System.CommandLine;
using Sbix.Inference;

namespace Sbix.Cli.Commands;

/// <summary>The flags for what follows the paper's swaps on an alignment.</summary>
internal sealed class LikelihoodFlags(SbixCommand command)
{
    private readonly Option<string> effort = command.AddOption(
        "--effort",
        "LEVEL",
        "How hard the aligner and the likelihood search work: quick, normal or thorough. [default: normal]"
    );

    private readonly Option<string> model = command.AddOption(
        "--ml-model",
        "SPEC",
        "The likelihood's model, in IQ-TREE's notation, such as GTR+F+G4, LG+R4 or a PAML file; "
            + "or MFP for the full choice by BIC. [default: a quick choice]"
    );

    public InferenceOptions AddTo(InferenceOptions options, Flags flags, Session session)
    {
        if (flags.Text(model)?.Split('+')[0] is { } matrix && File.Exists(matrix))
            session.Input(matrix);
        try
        {
            return options with
            {
                Effort = flags.Choice<Effort>(effort),
                LikelihoodModel = flags.Text(model) is null or "auto" ? null : flags.Text(model),
            };
        }
        catch (FormatException error)
        {
            throw new UsageException($"--ml-model: {error.Message}");
        }
    }
}
