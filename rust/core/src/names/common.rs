//! Names that many people have, for data too small to show it. The lists are model-written.

use super::nicknames;

const GIVEN: &str = "aaron adam adrian adriana ahmed alan alice alicia alison allen amanda amy ana \
    andre andrea ann anna anne annie antonio ashley barry ben bella betty billie brandon brenda \
    brian bruce bryan carl carla carlo carlos carmen carol caroline carrie charlotte chloe claire \
    clara claudia colin connor craig dana daniela danielle darren dean denise dennis derek diana \
    diane diego donna dylan elena ella ellen ellie emil emilia emily emma eric erica erik erin \
    ethan eva evan fiona francesca gabriela gary george georgia gina glenn gloria gordon grace \
    graham hanna hannah hans heather helen helena holly howard hugh hugo ian irene isaac isabel \
    isabella ivan jan jana jane janet jason jay jean jeremy jesse jill joan joanna joanne joel \
    jordan jorge jose juan julia julian juliana julie julio justin karen karl keith kelly kevin \
    kirsten kristen kristin kurt kyle lara laura lauren leah lee leon liam lily linda lisa logan \
    louise lucas lucia luis luke manuel marc marco marcus maria marian marie marina mario marion \
    mark marta martha martina mary maya megan melanie melissa mia michaela michel michele \
    michelle miguel mila mohammed molly monica nancy naomi natalia natalie neil nicola nicole \
    nina noah nora olga olivia omar oscar owen pablo paul paula pedro petra pierre rachel rafael \
    ralph rita roberta roberto robin roger rosa rose ross roy ruth ryan sara sarah scott sean \
    sharon shawn simon simone sofia sophia sophie stefan stella stephanie stuart susanna tara \
    teresa terry tiffany todd tracy travis tyler vanessa vera wayne wendy zoe";

const FAMILY: &str = "adams ali anderson bailey baker banks barker barnes bell bennett berry \
    black brooks brown burns butler campbell carter chan chang chen clark clarke cole collins \
    cook cooper cox cruz davies davis diaz edwards ellis evans fernandez fisher ford foster fox \
    garcia gardner gibson gomez gonzalez grant gray green hall hamilton harris harrison hart hayes \
    hernandez hill holmes hughes hunt hunter jackson jenkins johnson johnston jones kennedy khan \
    king knight kumar lane lewis lin liu long lopez marshall martinez mason meyer miller mills \
    moore morgan morris muller murphy murray myers nelson nguyen palmer park parker patel perez \
    perry peters peterson phillips porter powell price reed reid reynolds richards richardson \
    rivera roberts robertson robinson rodriguez rogers sanchez sanders schmidt shaw silva simpson \
    singh smith stevens stewart stone sullivan taylor thompson thomson torres turner walker \
    wallace walsh wang ward watson webb wells west white williams wilson wong wood woods wright \
    yang young zhang";

pub(super) fn is_a_name(word: &str) -> bool {
    GIVEN.split(' ').chain(FAMILY.split(' ')).any(|name| name == word) || nicknames::has(word)
}
