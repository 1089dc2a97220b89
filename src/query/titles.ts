interface Titled {
  title: string;
  name?: string;
}

/** Titles that tell studies apart. One that repeats gets the study's name, or else its place in the list. */
export function distinctTitles(studies: readonly Titled[]): string[] {
  return studies.map(({title, name}, i) => {
    const twins = studies.filter((other) => other.title === title);
    if (twins.length === 1) return title;
    const isNamed = name !== undefined && twins.filter((twin) => twin.name === name).length === 1;
    return `${title} (${isNamed ? name : i + 1})`;
  });
}

export function titleAmong(studies: readonly Titled[], study: Titled): string {
  return distinctTitles(studies)[studies.indexOf(study)];
}
