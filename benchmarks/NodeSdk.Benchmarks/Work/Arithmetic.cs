namespace Benchmarks.Work;

/// <summary>
/// The work that every contender does. Each step needs the result of the last, so none can be folded away or overlapped.
/// </summary>
public static class Arithmetic
{
    /// <summary>How many times the chain and the branching shape repeat their four nodes.</summary>
    public const int Rounds = 25;

    /// <summary>How many fetches run at once.</summary>
    public const int FanOut = 64;

    public const long Factor = 6364136223846793005;
    public const int Shift = 29;
    public const int Turn = 17;
    public const long Modulus = 1_000_003;

    public static long Multiply(long value, long factor) => (value * factor) + 1;

    public static long XorShift(long value, int bits) => value ^ (value >>> bits);

    public static long Rotate(long value, int bits) => long.RotateLeft(value, bits) + bits;

    public static long AddRemainder(long value, long modulus) => value + (value % modulus);

    public static bool IsEven(long value) => (value & 1) == 0;

    /// <summary>Stands for a call to another system: it gives up its thread, then answers at once.</summary>
    public static async ValueTask<long> FetchAsync(long value, int index)
    {
        await Task.Yield();
        return Multiply(value + index, Factor);
    }

    /// <summary>Returns the work of the chain's nodes in order, for the other engines to wrap.</summary>
    public static Func<long, long>[] ChainSteps()
    {
        List<Func<long, long>> steps = [];
        for (int i = 0; i < Rounds; i++)
        {
            steps.Add(value => Multiply(value, Factor));
            steps.Add(value => XorShift(value, Shift));
            steps.Add(value => Rotate(value, Turn));
            steps.Add(value => AddRemainder(value, Modulus));
        }

        return [.. steps];
    }
}
