using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

/// <summary>
/// The memory of a tree's messages. If it may not hold one for each node, the one that was used longest ago gives way,
/// and is computed again if it is needed (Izquierdo-Carrasco et al. 2011). That changes no result.
/// </summary>
internal sealed unsafe class ClvStore
{
    /// <summary>So many of the messages that were last handed out never give way.</summary>
    public const int SafeMessages = 12;

    private readonly Stack<AlignedFloats> free = new();
    private readonly List<AlignedFloats> scratch = [];
    private readonly int[] handedOut = new int[SafeMessages];
    private Slot[] slots = [];
    private int vectorLength;
    private int owned;
    private long clock;
    private long handOuts;

    /// <summary>How many messages may have memory of their own. More get it only if none can give way.</summary>
    public int Capacity { get; set; } = int.MaxValue;

    public double BytesHeld => (double)sizeof(float) * vectorLength * (owned + free.Count + scratch.Count);

    /// <summary>A node's message, or null if it has none.</summary>
    public float* this[int node] => slots[node].Message;

    /// <summary>Drops all messages. New vectors have room to spare, as layouts vary a little.</summary>
    public void Reset(int nodes, int length)
    {
        for (int node = 0; node < slots.Length; node++)
            Release(node);
        if (length > vectorLength)
        {
            bool wereLarge = BytesHeld > 2e8;
            vectorLength = length + (length / 16);
            free.Clear();
            scratch.Clear();
            if (wereLarge)
                GC.Collect();
        }
        if (slots.Length != nodes)
            slots = new Slot[nodes];
    }

    /// <summary>Refers to the messages of another store, without copying them.</summary>
    public void Borrow(ClvStore source)
    {
        for (int node = 0; node < slots.Length; node++)
            slots[node].Message = source[node];
    }

    /// <summary>A vector for a move's own use, which holds until another move takes the same index.</summary>
    public float* Scratch(int index)
    {
        while (scratch.Count <= index)
            scratch.Add(new AlignedFloats(vectorLength, zeroed: false));
        return scratch[index].Pointer;
    }

    /// <summary>Memory to write a node's message to.</summary>
    public float* Claim(int node)
    {
        ref Slot slot = ref slots[node];
        if (slot.Own is null)
        {
            if (owned >= Capacity)
                Evict();
            slot.Own = free.TryPop(out AlignedFloats? vector) ? vector : new AlignedFloats(vectorLength, zeroed: false);
            owned++;
        }
        slot.LastUse = ++clock;
        return slot.Message = slot.Own.Pointer;
    }

    public void Release(int node)
    {
        if (slots[node].Own is { } vector)
        {
            free.Push(vector);
            owned--;
        }
        slots[node] = default;
    }

    /// <summary>A message that is held waits to be used, and does not give way.</summary>
    public void Hold(int node, bool isHeld) => slots[node].IsHeld = isHeld;

    public float* HandOut(int node)
    {
        handedOut[handOuts++ % SafeMessages] = node;
        slots[node].LastUse = ++clock;
        return slots[node].Message;
    }

    private void Evict()
    {
        int oldest = -1;
        for (int node = 0; node < slots.Length; node++)
        {
            bool isOlder = oldest < 0 || slots[node].LastUse < slots[oldest].LastUse;
            if (isOlder && slots[node] is { Own: not null, IsHeld: false } && !handedOut.AsSpan().Contains(node))
                oldest = node;
        }
        if (oldest >= 0)
            Release(oldest);
    }

    private struct Slot
    {
        public float* Message;
        public AlignedFloats? Own;
        public long LastUse;
        public bool IsHeld;
    }
}
