unit Other;

{$mode objfpc}{$H+}

interface

const
  Greeting = 'other';

implementation

end.
