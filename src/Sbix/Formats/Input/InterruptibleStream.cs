namespace Sbix.Formats;

/// <summary>
/// Opens and reads a pipe or terminal on another thread, so that cancelling does not wait for its writer.
/// </summary>
internal sealed class InterruptibleStream(Func<Stream> open, CancellationToken cancellation) : ForwardStream
{
    private Stream? inner;
    private bool ended;

    public override int Read(byte[] buffer, int offset, int count) =>
        cancellation.CanBeCanceled
            ? Task.Run(() => Fill(buffer, offset, count), cancellation).WaitAsync(cancellation).GetAwaiter().GetResult()
            : Fill(buffer, offset, count);

    protected override void Dispose(bool disposing)
    {
        // After a cancellation a read may still be under way, and closing some streams would wait for it.
        if (disposing && !cancellation.IsCancellationRequested)
            inner?.Dispose();
        base.Dispose(disposing);
    }

    // A terminal reports its end only once, so the end is remembered.
    private int Fill(byte[] buffer, int offset, int count)
    {
        int read = ended
            ? 0
            : (inner ??= open()).ReadAtLeast(buffer.AsSpan(offset, count), count, throwOnEndOfStream: false);
        ended |= read < count;
        return read;
    }
}
