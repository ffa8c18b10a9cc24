namespace Sbix.Cli.Output;

/// <summary>Standard error, whose failure must not cost the result: what cannot be written there is let go.</summary>
internal sealed class LogOutput(Func<Stream> open) : OutputStream
{
    private Stream? inner;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            (inner ??= open()).Write(buffer);
        }
        catch (Exception error) when (GuardedOutput.IsFailedWrite(error))
        {
            // There is nowhere left to report it.
        }
    }
}
