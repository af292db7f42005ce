namespace NodeSdk.Hosting.Extensions;

/// <summary>The types of the host's services that every extension can ask for, with no permission.</summary>
internal sealed record SharedHostServices(Type[] Types);
