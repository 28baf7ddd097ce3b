/* CHEMKIN's units of rates, on the REACTIONS line or in a reaction's UNITS. */
#include "gas/read/chemkin_reactions.h"

/* Each unit is known by its start, as in CHEMKIN; a longer one must go on as it should. */
static PetscBool SetUnit(const char word[], size_t length, Units *units)
{
  static const struct {
    const char *name;
    size_t      least;
    Units       value;
  } known[] = {
      {"CAL/MOLES", 3, {1e3 * CALORIE / GAS_CONSTANT, 0}},
      {"CALORIES/MOLES", 8, {1e3 * CALORIE / GAS_CONSTANT, 0}},
      {"KCAL/MOLES", 4, {1e6 * CALORIE / GAS_CONSTANT, 0}},
      {"JOULES/MOLES", 4, {1e3 / GAS_CONSTANT, 0}},
      {"JOULE/MOLES", 6, {1e3 / GAS_CONSTANT, 0}},
      {"J/MOLES", 5, {1e3 / GAS_CONSTANT, 0}},
      {"KJOULES/MOLES", 4, {1e6 / GAS_CONSTANT, 0}},
      {"KJOULE/MOLES", 7, {1e6 / GAS_CONSTANT, 0}},
      {"KJ/MOLES", 6, {1e6 / GAS_CONSTANT, 0}},
      {"KELVINS", 4, {1, 0}},
      {"EVOLTS", 2, {ELECTRON_CHARGE * AVOGADRO / GAS_CONSTANT, 0}},
      {"MOLES", 3, {0, 1e-3}},
      {"MOLECULES", 5, {0, 1e-6 * AVOGADRO}},
  };

  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(known); i++) {
    if (length < known[i].least || strncasecmp(word, known[i].name, length) != 0) continue;
    if (known[i].value.kelvins > 0) units->kelvins = known[i].value.kelvins;
    else units->volume = known[i].value.volume;
    return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

/* Nothing is set unless every word is a unit, since a reaction may start with a species such as EV. MAXSP only sizes CHEMKIN's arrays. */
const char *ChemkinSetUnits(const char text[], Units *units)
{
  Units named = *units;

  for (size_t length; *(text += strspn(text, " \t,")); text += length) {
    length = strcspn(text, " \t,");
    if (!SetUnit(text, length, &named) && strncasecmp(text, "MAXSP=", 6) != 0) return text;
  }
  *units = named;
  return NULL;
}

const char *ChemkinSetSectionUnits(const char heading[], Units *units)
{
  const char *keyword = SkipBlanks(heading);

  *units = (Units){0, 0};
  (void)ChemkinSetUnits("CAL/MOLE MOLES", units);
  return ChemkinSetUnits(keyword + strcspn(keyword, " \t"), units);
}

PetscBool ChemkinIsReactionsLine(const char text[])
{
  Units units;

  return !ChemkinSetSectionUnits(text, &units);
}
