import type { SpriteKind } from '../shared/components.js';

/** The colour of each letter in a bitmap. Any other character is clear. */
export const PALETTE: Record<string, string | undefined> = {
  k: '#171322',
  w: '#fbf6e9',
  s: '#c3ccdd',
  S: '#77819e',
  r: '#f0505a',
  R: '#9e2846',
  y: '#ffd95e',
  Y: '#e2932d',
  b: '#a06a42',
  B: '#633f2b',
  g: '#8ed65c',
  G: '#45944c',
  p: '#b387ee',
  P: '#6f4db0',
  c: '#58b4f5',
  C: '#3468c9',
  f: '#f7c396',
  F: '#cf8a63',
  n: '#b5a49c',
  N: '#7a6a6e',
  i: '#f79aab',
};

/** Rows of letters, with spaces between the rows. */
export type Bitmap = string;

/** Twelve pixels wide, facing east, and standing on their last row. */
export const SPRITE_BITMAPS: Record<SpriteKind, Bitmap> = {
  hero: `
    ...rrr......  ..rRssss..w.  ..Rswssss.w.  ...ssSkkk.w.  ...ssSfkf.w.  ...Sssss..s.
    .CCScccccyyy  CyyCccccSfb.  CyyCYYyY..b.  .CC.cccC....  ...SS.SS....  ...BB.BBB...`,
  grave: `
    ....ssss....  ...swssss...  ..sssSSssS..  ..sSSSSSSS..  ..sssSSssS..  ..sssSSssS..
    ..sssSSssS..  ..sssssssS..  .GgssssGgSG.  BBBBBBBBBBBB`,
  rat: `
    .......ii...  i..nnnnin...  i.nnnnnnnrn.  i.nnnnnnnnni  .iNnnnnNNN..  ..NNNNNN....  ..i.i..i....`,
  bat: `
    p...p..p...p  pp..pppp..pp  pPp.yppy.pPp  pPPppppppPPp  pPPPpwwpPPPp  p.P..pp..P.p
    ............  ............  ............`,
  goblin: `
    ....gggg....  gg.gggggg.gg  .gGggrggrGg.  ..Gggggggg..  ...GgwkwG..s  ...BbbbbB..s
    ..gbbbbbbggB  ..gBByBB....  ...bbbbb....  ...GG.GGG...`,
  skeleton: `
    ....wwww....  ...wwwwww...  ...wwkwwk..S  ...swrwwr..s  ....swkww..s  ....swswS..s
    ..ww.ss.ww.s  ..w.wwww.wYY  ..s..ss....B  ....wwww....  ....s..s....  ...ww..ww...`,
  ogre: `
    ...w....w.bb  ...wrrrrw.bb  ...rryrry.bb  ...rrrrrr.bB  .rrRwkkwRr.B  rrrrRRRRrrrB
    rRrrrrrrrRrr  rRrriirrrR.B  rr.BByBBB...  ...bbbbbb...  ...RR..RR...  ..RRR..RRR..`,
  potion: `
    .....bb.....  ....ssss....  .....ss.....  ....srrs....  ...rwrrrr...  ...rirrrR...
    ...rrrrRR...  ....RRRR....  ............`,
  scroll: `
    ...ffffffF..  ..FFFFFFFF..  ...wwwYww...  ...wwYrww...  ...wYrrYw...  ...wwrrww...
    ..ffffffff..  ..FFFFFFF...  ............`,
  gold: `
    ...yyy......  ..ywyyY.....  ..ywYyY.....  ..yyYyY.ywy.  ..yyyyY.YYY.  ...YYY..yyy.
    ........YYY.  ............`,
};

export const FLAME_BITMAPS: Bitmap[] = [
  '.Y.. .YY. YyyY YywY .yy.',
  '..Y. .YY. YYyY YwyY .yy.',
  '.... .YY. YyYY YwwY .yy.',
];

/** The figures 0 to 9, and a plus. */
export const FIGURE_BITMAPS: Record<string, Bitmap> = {
  0: 'www w.w w.w w.w www',
  1: '.w. ww. .w. .w. www',
  2: 'www ..w www w.. www',
  3: 'www ..w .ww ..w www',
  4: 'w.w w.w www ..w ..w',
  5: 'www w.. www ..w www',
  6: 'www w.. www w.w www',
  7: 'www ..w ..w .w. .w.',
  8: 'www w.w www w.w www',
  9: 'www w.w www ..w www',
  '+': '... .w. www .w. ...',
};

export const HEART_BITMAP: Bitmap = '.rr.rr. rwrrrrr rrrrrrR .rrrrR. ..rrR.. ...R...';

export const LOGO_BITMAP: Bitmap = `
  wwwww...www.www.ww...www..wwww..wwwwww..wwww..ww...www
  .yy.yy...yy..yy..yy...yy.yy..yy..yy..y.yy..yy..yy...yy
  .yy..yy..yy..yy..yyy..yy.yy...y..yy....yy..yy..yyy..yy
  .yy..yy..yy..yy..yyyy.yy.yy......yyyy..yy..yy..yyyy.yy
  .yy..yy..yy..yy..yy.yyyy.yy.yyy..yy....yy..yy..yy.yyyy
  .YY..YY..YY..YY..YY..YYY.YY..YY..YY....YY..YY..YY..YYY
  .YY.YY...YY..YY..YY...YY.YY..YY..YY..Y.YY..YY..YY...YY
  YYYYY.....YYYY..YYY....Y..YYYY..YYYYYY..YYYY..YYY....Y`;

export const EPITAPH_BITMAP: Bitmap = `
  iii..iii..iiii..iii.iii....iiiii...iiii.iiiiii.iiiii..
  .rr..rr..rr..rr..rr..rr.....rr.rr...rr...rr..r..rr.rr.
  .rr..rr..rr..rr..rr..rr.....rr..rr..rr...rr.....rr..rr
  ..rrrr...rr..rr..rr..rr.....rr..rr..rr...rrrr...rr..rr
  ...rr....rr..rr..rr..rr.....rr..rr..rr...rr.....rr..rr
  ...RR....RR..RR..RR..RR.....RR..RR..RR...RR.....RR..RR
  ...RR....RR..RR..RR..RR.....RR.RR...RR...RR..R..RR.RR.
  ..RRRR....RRRR....RRRR.....RRRRR...RRRR.RRRRRR.RRRRR..`;
