namespace NodeSdk.Running;

/// <summary>Says why JSON cannot become a value of a port's type, where the port's schema cannot.</summary>
/// <param name="message">What is wrong, in whole sentences. It shows no part of the value.</param>
/// <param name="cause">What a converter threw. Its message may show a part of the value.</param>
internal sealed class UnbindableException(string message, Exception? cause = null) : Exception(message, cause);
