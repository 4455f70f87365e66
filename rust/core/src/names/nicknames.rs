//! Given names that stand for one another in English. The list is model-written.

const GROUPS: &str = "abraham abe, albert al bert, alexander alex, alexandra alex sandra, \
    alfred al alf alfie, andrew andy drew, angela angie, anthony tony, arnold arnie, \
    arthur art, barbara barb babs, benjamin ben benny, bernard bernie, bradley brad, \
    catherine cate cathy kate, charles charlie chuck, christina chris tina, christine chris, \
    christopher chris kit, clifford cliff, clinton clint, cynthia cindy, daniel dan danny, \
    david dave, deborah debbie debra, donald don donnie, dorothy dot dolly, douglas doug, \
    edward ed eddie ted, elizabeth liz beth betty lizzie, eugene gene, frances fran, \
    francis frank, franklin frank, frederick fred freddie, gabriel gabe, geoffrey geoff jeff, \
    gerald gerry jerry, gregory greg, harold harry hal, henry hank harry, herbert herb, \
    jacob jake, jacqueline jackie, james jim jimmy jamie, jeffrey jeff, jennifer jen jenny, \
    jessica jess jessie, john jack johnny, jonathan jon jonny, joseph joe joey, joshua josh, \
    judith judy judi, katharine kate, katherine kate katie kathy, kathleen kathy, \
    kenneth ken kenny, kimberly kim, laurence larry, lawrence larry, leonard len lenny, \
    leonardo leo, louis lou, lucille lucy, margaret maggie meg peggy, martin marty, \
    matthew matt, maximilian max, melvin mel, michael mike mick mickey, mitchell mitch, \
    nathan nate, nathaniel nat nate, nicholas nick nicky, nicolas nic nick, oliver ollie, \
    pamela pam, patricia pat patty trish, patrick pat paddy, peter pete, philip phil, \
    phillip phil, randall randy, raymond ray, rebecca becky, richard dick rich richie rick, \
    robert bob bobby rob robbie, rodney rod, ronald ron ronnie, russell russ, samantha sam, \
    samuel sam sammy, sandra sandy, sidney sid, stanley stan, stephen steve, steven steve, \
    susan sue susie, sylvester sly, theodore ted teddy theo, thomas tom tommy, timothy tim, \
    valerie val, victor vic, victoria vicky tori, vincent vince vin, walter walt, wesley wes, \
    william bill billy will willie, zachary zach zac";

/// Whether a word is any of these names.
pub(super) fn has(word: &str) -> bool {
    GROUPS.split([' ', ',']).any(|name| name == word)
}

/// The other given names that `given` may stand for.
pub(super) fn others(given: &str) -> Vec<&'static str> {
    let groups = GROUPS.split(", ").filter(|group| group.split(' ').any(|name| name == given));
    let mut names: Vec<_> = groups.flat_map(|group| group.split(' ')).collect();
    names.sort_unstable();
    names.dedup();
    names.retain(|&name| name != given);
    names
}
