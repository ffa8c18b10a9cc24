namespace Sbix.Cli.Output;

/// <summary>
/// Passes writes on, stops when the run is cancelled, and words failures for users. Disposing of it leaves the stream
/// open.
/// </summary>
internal sealed class GuardedOutput(Stream inner, string name, CancellationToken cancellation) : OutputStream
{
    /// <summary>Whether the reader of a pipe has gone: EPIPE, or its two equivalents on Windows.</summary>
    public static bool IsClosedPipe(IOException error) =>
        OperatingSystem.IsWindows() ? (error.HResult & 0xFFFF) is 109 or 232 : error.HResult == 32;

    public static bool IsFailedWrite(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static IOException Failure(string name, Exception error)
    {
        string reason = error switch
        {
            DirectoryNotFoundException or FileNotFoundException => "its folder does not exist",
            UnauthorizedAccessException => "permission denied",
            ArgumentOutOfRangeException => "the file is too large for the file system or the limit on file sizes",

            // The rest of the system's message names the temporary file.
            _ => error.Message.Split(" : '")[0],
        };
        return new IOException($"cannot write {name}: {reason}", error.HResult);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            inner.Write(buffer);
        }
        catch (Exception error) when (IsFailedWrite(error))
        {
            throw Failure(name, error);
        }
    }
}
